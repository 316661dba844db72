package dev.surety.dataset;

import dev.surety.table.Column;
import java.util.List;

/** A log's columns, with the names that RLlib, d3rlpy, D4RL, ReAgent and the Open Bandit Dataset give them. */
final class LogColumns {

    static final Column EPISODE = Column.optional("episode", "episode", "episode_id", "eps_id", "mdp_id");
    static final Column STEP = Column.optional("step", "step", "sequence_number", "timestep", "t");
    static final Column TIME = Column.optional("time", "time", "timestamp");
    static final Column STATE =
            Column.required("state", "state", "obs", "observation", "observations", "state_features", "position");
    static final Column ACTION = Column.required("action", "action", "actions", "item_id");
    static final Column REWARD = Column.required("reward", "reward", "rewards", "click");
    static final Column NEXT_STATE = Column.optional(
            "nextState",
            "next_state",
            "new_obs",
            "next_obs",
            "next_observation",
            "next_observations",
            "next_state_features");
    static final Column TERMINAL = Column.optional(
            "terminal", "terminal", "terminals", "terminated", "terminateds", "terminations", "is_terminal");
    static final Column TRUNCATED =
            Column.optional("truncated", "truncated", "truncateds", "truncations", "timeout", "timeouts");

    /** Ends an episode without saying how: older tools set it at a time limit too. */
    static final Column DONE = Column.optional("done", "done", "dones");

    static final Column PROPENSITY =
            Column.optional("propensity", "propensity", "propensity_score", "action_prob", "action_probability");
    static final Column COUNT = Column.optional("count", "count");

    static final List<Column> ALL = List.of(
            EPISODE, STEP, TIME, STATE, ACTION, REWARD, NEXT_STATE, TERMINAL, TRUNCATED, DONE, PROPENSITY, COUNT);

    private LogColumns() {}
}
