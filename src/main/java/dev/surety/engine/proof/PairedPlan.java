package dev.surety.engine.proof;

/**
 * See {@link PairedProof}.
 *
 * @param floor no draw may fall further below 0. It is raised to the range's width
 * @param guess of the gain, for the drift-proof bound
 */
public record PairedPlan(double floor, double guess, Bets bets, AimedBet aimed) {}
