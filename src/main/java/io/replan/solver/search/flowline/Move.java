package io.replan.solver.search.flowline;

import java.util.SplittableRandom;

/** A random change to a layout. For one thread. */
public interface Move {
    /** Changes the layout and returns true, or leaves it as it is. */
    boolean apply(Layout layout, SplittableRandom random);
}
