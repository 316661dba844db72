package dev.surety.engine;

public enum Verdict {
    ACCEPT,
    REJECT
}
