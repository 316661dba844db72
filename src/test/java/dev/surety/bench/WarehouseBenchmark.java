package dev.surety.bench;

import dev.surety.Surety;
import dev.surety.support.Node;
import dev.surety.support.Programs;
import dev.surety.support.Warehouse;
import java.util.List;
import java.util.Map;

/**
 * Times {@code certify --counts} on rows that Trino generates, against the grouping query alone. The command runs as a
 * process of its own. The argument is the number of rows, and {@code -Dsurety.trino} names the server.
 */
public final class WarehouseBenchmark {
    private static final String DECISIONS = """
            select date '2026-03-02' + interval '1' day * (i %% 14) as day, i / 14 %% 50 as state, if(draw %% 2 = 0, 'old', 'new') as action,
              draw / 2 %% 100000 < if(draw %% 2 = 0, 10000, 10020) as reward
            from (select sequential_number as i, bitwise_right_shift(from_big_endian_64(xxhash64(to_big_endian_64(sequential_number))), 1) as draw
              from table(sequence(start => 1, stop => %d)))""";

    private WarehouseBenchmark() {}

    public static void main(String[] args) throws Exception {
        try (Node node = Node.shared();
                Warehouse trino = Warehouse.trino()) {
            // The first round warms both servers up.
            for (long rows : new long[] {20_000_000, (long) Double.parseDouble(args[0])}) {
                String query = DECISIONS.formatted(rows);
                long start = System.nanoTime();
                int groups = trino.select(
                                "select day, state, action, reward, count(*) from (" + query + ") group by 1, 2, 3, 4")
                        .size();
                long grouped = System.nanoTime();
                String answer = Programs.run(
                        List.of(
                                Programs.JAVA.toString(),
                                "-cp",
                                System.getProperty("java.class.path"),
                                Surety.class.getName(),
                                "certify",
                                "--url",
                                node.api().base(),
                                "--jdbc",
                                Warehouse.TRINO,
                                "--query",
                                query,
                                "--counts",
                                "--map",
                                "time=day",
                                "--baseline-action",
                                "old",
                                "--candidate-action",
                                "new",
                                "--even-split",
                                "--reward-range",
                                "0,1"),
                        Map.of());
                System.out.printf(
                        "%d rows in %d groups: the grouping alone %.1f s, from query to verdict %.1f s%n%s%n",
                        rows, groups, (grouped - start) / 1e9, (System.nanoTime() - grouped) / 1e9, answer);
            }
        }
    }
}
