package dev.surety.platform;

/** What a node does. */
public enum NodeRole {
    ALL,
    API,
    WORKER
}
