package dev.surety.internal.ingest.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.internal.canonical.Extras;
import dev.surety.internal.message.Message;
import dev.surety.internal.policy.Vocabulary;
import dev.surety.table.Column;
import dev.surety.table.Table;
import java.net.URLEncoder;
import java.util.List;
import java.util.stream.IntStream;

/** A log's columns, with the names that RLlib, d3rlpy, D4RL, ReAgent and the Open Bandit Dataset give them. */
public final class LogColumns {

    static final Column EPISODE = Column.optional("episode", "episode", "episode_id", "eps_id", "mdp_id");
    public static final Column STEP = Column.optional("step", "step", "sequence_number", "timestep", "t");
    public static final Column TIME = Column.optional("time", "time", "timestamp");
    public static final Column STATE =
            Column.optional("state", "state", "obs", "observation", "observations", "state_features", "position");
    public static final Column ACTION = Column.required("action", "action", "actions", "item_id");
    public static final Column REWARD = Column.required("reward", Vocabulary.REWARD_HEADERS.toArray(String[]::new));
    public static final Column NEXT_STATE = Column.optional(
            "nextState",
            "next_state",
            "new_obs",
            "next_obs",
            "next_observation",
            "next_observations",
            "next_state_features");
    public static final Column TERMINAL = Column.optional(
            "terminal", "terminal", "terminals", "terminated", "terminateds", "terminations", "is_terminal");
    static final Column TRUNCATED =
            Column.optional("truncated", "truncated", "truncateds", "truncations", "timeout", "timeouts");

    /** Ends an episode without saying how: older tools set it at a time limit too. */
    static final Column DONE = Column.optional("done", "done", "dones");

    public static final Column PROPENSITY =
            Column.optional("propensity", "propensity", "propensity_score", "action_prob", "action_probability");
    public static final Column COUNT = Column.optional("count", "count");

    /** No header is taken for it unasked, since it changes what a row means. */
    static final Column UNIT = Column.optional("unit");

    /** A summary table has it in place of the reward: so many of a row's counted decisions paid 1, and the others 0. */
    static final Column SUCCESSES = Column.required("successes", "successes");

    /** The arm column changes what was randomised, so only the canonical form's own header is taken for it unasked. */
    public static final Column ARM = Column.optional("arm", Extras.ARM);

    public static final Column ARM_SHARE = Column.optional("armShare", Extras.ARM_SHARE);

    public static final Column FEATURES = Column.shared("features", "feature:");
    public static final Column METRICS = Column.shared("metrics", "metric:");
    public static final Column SCORES = Column.shared("scores", "score:");

    /** The columns by which a file says that a row may be less than a whole episode. */
    public static final List<Column> EPISODIC = List.of(EPISODE, NEXT_STATE, TERMINAL, TRUNCATED, DONE);

    public static final List<Column> ALL = List.of(
            EPISODE,
            STEP,
            TIME,
            STATE,
            ACTION,
            REWARD,
            NEXT_STATE,
            TERMINAL,
            TRUNCATED,
            DONE,
            PROPENSITY,
            COUNT,
            UNIT,
            ARM,
            ARM_SHARE,
            FEATURES,
            METRICS,
            SCORES);

    /** The columns of a table whose successes the caller has named. */
    public static final List<Column> OF_SUMMARY = ALL.stream()
            .map(column -> column.equals(REWARD) ? SUCCESSES : column)
            .toList();

    private LogColumns() {}

    /** Returns the column that says what a row's decisions paid. */
    static Column outcome(Table table) {
        return table.has(SUCCESSES) ? SUCCESSES : REWARD;
    }

    /** Returns the column that says whose rows they are. */
    static Column owner(Table table) {
        return table.has(UNIT) ? UNIT : EPISODE;
    }

    /**
     * Returns the parameters that switch these columns off, as in {@code ?episode=&terminal=}.
     *
     * @param continues whether they follow another parameter
     */
    static Message switchedOff(List<Column> columns, boolean continues) {
        return new Message(IntStream.range(0, columns.size())
                .<Message.Part>mapToObj(
                        i -> new Message.UploadParameter(columns.get(i).parameter(), "", continues || i > 0))
                .toList());
    }

    /** Returns the parameter that maps a column to a header, as in {@code ?unit=user_id}. */
    static Message.Part mapped(Column column, String header) {
        return Message.parameter(
                column.parameter(),
                header.matches("[\\p{L}\\p{N}_.-]+")
                        ? header
                        : URLEncoder.encode(header, UTF_8).replace("+", "%20"));
    }
}
