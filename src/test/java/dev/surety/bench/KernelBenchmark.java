package dev.surety.bench;

import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.solve.Solution;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.RewardKind;
import dev.surety.engine.uncertainty.SetKind;
import dev.surety.engine.uncertainty.Support;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.uncertainty.UncertainRows;
import dev.surety.engine.uncertainty.Uncertainty;
import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.openjdk.jmh.Main;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Sweeps and solves of a model of 12.8 million transitions, beside a plain read of as many bytes. All use every core. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(value = 1, jvmArgs = "-Xmx2g")
public class KernelBenchmark {

    private Estimate estimate;
    private UncertainMdp divergence;
    private double[] values;
    private long[] stream;
    private Policy baseline;

    public static void main(String[] args) throws IOException {
        Main.main(new String[] {"KernelBenchmark"});
    }

    @Setup
    public void generate() {
        Model model = Generated.garnet(100_000, 8, 16);
        Problem problem =
                Problem.of(model, Generated.firstAction(model.space()), null, new Declarations(0.95, null, null, null));
        estimate = Estimate.of(
                problem, new Uncertainty(SetKind.LIKELIHOOD, Support.LISTED, 0.2, RewardKind.ESTIMATED), 0.05);
        baseline = problem.baseline();
        UncertainMdp set = estimate.set();
        boolean[] all = new boolean[model.space().pairs()];
        Arrays.fill(all, true);
        UncertainRows rows = new UncertainRows(
                model.transitions(),
                Arrays.stream(set.rows().radius()).map(e -> e * e / 2).toArray(),
                all,
                Support.LISTED);
        divergence = new UncertainMdp(
                set.space(), set.discount(), rows, set.start(), set.rewards(), set.returns(), set.outside());
        values = new SplittableRandom(1).doubles(100_000).toArray();
        // A transition is an int and a double.
        stream = LongStream.range(0, model.reward().length * 12L / 8).toArray();
    }

    @Benchmark
    public double[] plainSweep() {
        return Solver.backups(estimate.nominal(), Side.LOWER, values);
    }

    @Benchmark
    public double[] l1Sweep() {
        return Solver.backups(estimate.set(), Side.LOWER, values);
    }

    @Benchmark
    public double[] klSweep() {
        return Solver.backups(divergence, Side.LOWER, values);
    }

    @Benchmark
    public Solution l1Solve() {
        return new Solver(1e-6, Progress.NONE).optimise(estimate.set(), Side.LOWER, baseline);
    }

    @Benchmark
    public Solution klSolve() {
        return new Solver(1e-6, Progress.NONE).optimise(divergence, Side.LOWER, baseline);
    }

    @Benchmark
    public long memoryRead() {
        int part = stream.length / 16;
        return IntStream.range(0, 16)
                .parallel()
                .mapToLong(block -> {
                    long sum = 0;
                    for (int i = block * part; i < (block + 1) * part; i++) {
                        sum ^= stream[i];
                    }
                    return sum;
                })
                .sum();
    }
}
