package dev.surety.evidence;

import dev.surety.platform.web.Listing;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "evidence", description = "Signed certificates, and what is needed to check them again.")
class SigningKeyController {

    private final SigningKeyStore keys;

    SigningKeyController(SigningKeyStore keys) {
        this.keys = keys;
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
