package dev.surety.bench;

/** Counts wrong accepts on each trap. Its argument is the number of logs. */
public final class TrapBenchmark {

    private TrapBenchmark() {}

    public static void main(String[] args) {
        int logs = Integer.parseInt(args[0]);
        for (Trap trap : Trap.all()) {
            System.out.println(trap.name() + ": the naive approach fails on " + trap.bites(logs) + " of " + logs);
            trap.requests()
                    .forEach((name, ask) -> System.out.printf(
                            "  %s: %d wrong at risk 0.05, %d at 0.2%n",
                            name, trap.wrongAccepts(ask, 0.05, logs), trap.wrongAccepts(ask, 0.2, logs)));
        }
    }
}
