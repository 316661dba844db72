package dev.surety.upload;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "access", description = "Keys, the audit trail and backups.")
class UsageController {
    private final TeamAllowance teams;

    UsageController(TeamAllowance teams) {
        this.teams = teams;
    }

    @GetMapping("/api/v1/usage")
    @Operation(operationId = "getUsage", summary = "See what the team stores, its quota and its share of the memory")
    TeamAllowance.Usage usage() {
        return teams.usage();
    }
}
