package io.replan.solver.internal.engine;

/**
 * Which of two plans is better: by violation, then by what is left to pay, then by moved tasks and the tie-breaks.
 *
 * @param limit any cost up to this is good enough
 * @param movePrice what a moved task adds to the cost
 * @param marginAMove where it is positive, so much margin makes up for a moved task, up to {@code mostMoved} of them
 */
record Ranking(long limit, double movePrice, double marginAMove, int mostMoved) {
    static final Ranking BY_COST = priced(0);

    Ranking(long limit, double movePrice) {
        this(limit, movePrice, 0, 0);
    }

    static Ranking priced(double movePrice) {
        return new Ranking(0, movePrice);
    }

    static Ranking hedged(long limit, double marginAMove, int mostMoved) {
        return new Ranking(limit, 0, marginAMove, mostMoved);
    }

    /** Negative where a plan with these figures is better than another, and 0 where only the tie-breaks can tell. */
    int lead(long violation, long cost, int moved, Figures other) {
        if (violation != other.violation()) {
            return Long.compare(violation, other.violation());
        }
        double more =
                (double) (Math.max(cost, limit) - Math.max(other.cost(), limit)) + movePrice * (moved - other.moved());
        return more != 0
                ? (int) Math.signum(more)
                : Integer.compare(Math.max(moved, mostMoved), Math.max(other.moved(), mostMoved));
    }

    boolean prefers(Figures one, Figures other) {
        int lead = lead(one.violation(), one.cost(), one.moved(), other);
        if (lead == 0 && one.moved() != other.moved()) {
            return marginAMove * (one.moved() - other.moved()) < other.shortfall() - one.shortfall();
        }
        return lead != 0 ? lead < 0 : one.breakTie(other) < 0;
    }
}
