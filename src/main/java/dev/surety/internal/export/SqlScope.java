package dev.surety.internal.export;

/** Says where the parts of a piece of SQL stand. */
interface SqlScope {
    /** Returns the SQL for one of the team's own columns. */
    String column(String name);

    /** Returns a short way to refer to an expression, which is then worked out once for each row. */
    String let(String hint, String expression);

    /**
     * Returns a way to refer to a window function's value over the unit's rows.
     *
     * @param frame the rows that it covers, or empty if the function settles that
     */
    String over(String function, String frame);
}
