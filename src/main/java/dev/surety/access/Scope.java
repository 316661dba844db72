package dev.surety.access;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.swagger.v3.oas.annotations.media.Schema;

/** What a caller may do. Each scope includes those before it. */
@Schema(description = "Each scope includes those before it.")
public enum Scope {
    /** This scope may ask the gate. */
    @JsonProperty("check")
    CHECK,
    @JsonProperty("read")
    READ,
    /** This scope may upload, certify, cancel, revoke and delete. */
    @JsonProperty("write")
    WRITE,
    /** This scope may manage the team's keys and standards, lift blocks, erase datasets, and read its audit trail. */
    @JsonProperty("admin")
    ADMIN
}
