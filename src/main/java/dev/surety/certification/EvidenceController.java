package dev.surety.certification;

import dev.surety.platform.Listing;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.UUID;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "evidence", description = "Signed certificates, and what is needed to check them again.")
class EvidenceController {

    private final CertificationService certifications;
    private final CertificateSigner notary;
    private final SigningKeyStore keys;

    EvidenceController(CertificationService certifications, CertificateSigner notary, SigningKeyStore keys) {
        this.certifications = certifications;
        this.notary = notary;
        this.keys = keys;
    }

    @GetMapping("/certifications/{id}/attestation")
    @Operation(operationId = "getAttestation", summary = "Get the signed certificate")
    DsseEnvelope attestation(@PathVariable String id) {
        return notary.attestation(certifications.issued(id));
    }

    @GetMapping("/certifications/{id}/evidence")
    @Operation(operationId = "getEvidence", summary = "Download the archive that `verify` checks")
    @ApiResponse(
            responseCode = "200",
            description = "An archive.",
            content = @Content(mediaType = "application/zip", schema = @Schema(type = "string", format = "binary")))
    void evidence(@PathVariable String id, HttpServletResponse response) throws IOException {
        UUID issued = certifications.issued(id);
        DsseEnvelope attestation = notary.attestation(issued);
        response.setContentType("application/zip");
        response.setHeader(
                HttpHeaders.CONTENT_DISPOSITION,
                ContentDisposition.attachment()
                        .filename(issued + ".zip")
                        .build()
                        .toString());
        notary.writeEvidence(issued, attestation, response.getOutputStream());
    }

    @GetMapping("/signing-keys")
    @Operation(
            operationId = "listSigningKeys",
            summary = "List the public keys, the active one first",
            description = "This needs no API key.")
    Listing<SigningKeyStore.SigningKey> keys() {
        return new Listing<>(keys.list(), null);
    }

    @PostMapping("/signing-keys/rotate")
    @Operation(
            operationId = "rotateSigningKey",
            summary = "Retire the signing key, and make a new one",
            description = "For the operator.")
    SigningKeyStore.SigningKey rotate() {
        return keys.rotate();
    }
}
