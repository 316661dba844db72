package dev.surety.certification;

import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;

@Schema(description = "Why a certificate is withdrawn.")
public record RevokeRequest(
        @Schema(example = "The log counted refunds twice.")
        @NotBlank
        @Size(max = 2000)
        @Pattern(regexp = "^[^\\x00]*$", message = "must not hold a NUL")
        String reason) {}
