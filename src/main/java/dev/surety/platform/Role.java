package dev.surety.platform;

/** What a node does. */
public enum Role {
    ALL,
    API,
    WORKER
}
