package io.replan.shop;

import java.util.List;

/** The names that {@code policy.solver} accepts. */
public final class SolverNames {
    public static final List<String> ALL = List.of(
            Policy.AUTO,
            "local-search",
            "cp-sat",
            "beam-exchange",
            "release-milp",
            "bicriteria-milp",
            "pdc",
            "resource-branch-and-bound",
            "batch-branch-and-bound",
            "server-annealing",
            "server-m1",
            "server-m2");

    private SolverNames() {}
}
