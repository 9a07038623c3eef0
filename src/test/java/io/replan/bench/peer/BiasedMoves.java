package io.replan.bench.peer;

import ai.timefold.solver.core.api.score.director.ScoreDirector;
import ai.timefold.solver.core.impl.domain.solution.descriptor.SolutionDescriptor;
import ai.timefold.solver.core.impl.heuristic.move.Move;
import ai.timefold.solver.core.impl.heuristic.selector.move.factory.MoveIteratorFactory;
import ai.timefold.solver.core.impl.score.director.InnerScoreDirector;
import java.util.Iterator;
import java.util.Random;

/** Timefold's own moves, picked with a bias: its nearby selection is not in the community edition. */
public abstract class BiasedMoves<S> implements MoveIteratorFactory<S, Move<S>> {
    abstract Move<S> pick(S solution, SolutionDescriptor<S> descriptor, Random random);

    @Override
    public long getSize(ScoreDirector<S> director) {
        return Integer.MAX_VALUE;
    }

    @Override
    public Iterator<Move<S>> createOriginalMoveIterator(ScoreDirector<S> director) {
        throw new UnsupportedOperationException("the moves are random");
    }

    @Override
    public Iterator<Move<S>> createRandomMoveIterator(ScoreDirector<S> director, Random random) {
        SolutionDescriptor<S> descriptor = ((InnerScoreDirector<S, ?>) director).getSolutionDescriptor();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return true;
            }

            @Override
            public Move<S> next() {
                return pick(director.getWorkingSolution(), descriptor, random);
            }
        };
    }
}
