package io.replan.solver.search.flowline;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Incumbent;
import java.util.function.UnaryOperator;

/**
 * The shortest layout so far, shared by all threads, and the way by which it reaches the incumbent. Timing a plan
 * under every rule costs as much as hundreds of moves, so gains in quick succession are handed over together.
 */
public final class BestLayout {
    private final Incumbent incumbent;
    private final Budget budget;
    private final UnaryOperator<Layout> finish;
    private final Layout best;
    private volatile int makespan;
    private boolean handedOver = true;
    private double lastProgress = -1;

    /** {@code first} is the layout of the incumbent's plan; {@code finish} gives a layout its last touches. */
    public BestLayout(Layout first, Incumbent incumbent, Budget budget, UnaryOperator<Layout> finish) {
        this.finish = finish;
        this.incumbent = incumbent;
        this.budget = budget;
        best = first.copy();
        makespan = first.makespan();
    }

    public int makespan() {
        return makespan;
    }

    public synchronized Layout best() {
        return best.copy();
    }

    /** Keeps a copy of a layout that is shorter. */
    public synchronized void offer(Layout layout) {
        int span = layout.makespan();
        if (span < makespan) {
            best.become(layout);
            makespan = span;
            handedOver = false;
            if (span <= incumbent.bound() || budget.progress() > lastProgress + 0.05) {
                handOver();
            }
        }
    }

    /** Offers the best layout to the incumbent, unless it has seen it. */
    public synchronized void handOver() {
        if (!handedOver) {
            handedOver = true;
            incumbent.offer(finish.apply(best).plan());
            lastProgress = budget.progress();
        }
    }
}
