package dev.surety.bench;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Problem;
import dev.surety.support.World;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;

/** Counts the sound logs on which any finding fires. Arguments: the number of logs, then any number of {@code FOLDER:STEPS}. */
public final class FalseAlarmBenchmark {

    private FalseAlarmBenchmark() {}

    public static void main(String[] args) {
        int logs = Integer.parseInt(args[0]);
        Map<String, Function<Random, Problem>> kinds = args.length == 1 ? SoundLogs.all() : new LinkedHashMap<>();
        for (String spec : List.of(args).subList(1, args.length)) {
            Path folder = Path.of(StringUtils.substringBeforeLast(spec, ":"));
            World world = World.load(folder);
            int episodes = world.episodesFor(Integer.parseInt(StringUtils.substringAfterLast(spec, ":")));
            kinds.put(
                    folder.getFileName().toString(),
                    random -> Problem.of(
                            world.journal(episodes, random).timedLog(), world.baseline(), null, world.declared()));
        }
        kinds.forEach((name, draw) -> {
            List<List<FindingCode>> alarms = new SplittableRandom(1)
                    .longs(logs).boxed().toList().parallelStream()
                            .map(seed -> SoundLogs.findings(draw.apply(new Random(seed))).stream()
                                    .map(PremiseFinding::code)
                                    .toList())
                            .filter(codes -> !codes.isEmpty())
                            .toList();
            System.out.printf(
                    "%s: %d of %d %s%n",
                    name, alarms.size(), logs, alarms.stream().distinct().toList());
        });
    }
}
