package dev.surety.backup;

import dev.surety.access.AuditTrail;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.SQLException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
// The released API lists this route under this tag, and generated clients name a class after it.
@Tag(name = "access", description = "Keys, the audit trail and backups.")
class BackupController {

    private final DatabaseBackup backup;
    private final AuditTrail audit;

    BackupController(DatabaseBackup backup, AuditTrail audit) {
        this.backup = backup;
        this.audit = audit;
    }

    @GetMapping("/api/v1/backup")
    @Operation(
            operationId = "getBackup",
            summary = "Download a consistent copy of everything",
            description = "For the operator. It holds the signing key, unless that is kept in a file.")
    @ApiResponse(
            responseCode = "200",
            description = "An archive.",
            content = @Content(mediaType = "application/zip", schema = @Schema(type = "string", format = "binary")))
    void backup(HttpServletResponse response) throws IOException, SQLException {
        audit.recordRead("BACKED_UP", "everything");
        response.setContentType("application/zip");
        backup.write(response.getOutputStream());
    }
}
