package io.replan.solver.exact;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearArgument;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import io.replan.solver.model.Timeline;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says in a model that an interval holds so much working time. */
final class Working {
    private final CpModel model;
    private final int horizon;

    Working(CpModel model, int horizon) {
        this.model = model;
        this.horizon = horizon;
    }

    /** Where all of {@code when} hold, work that is positive begins in working time and ends as soon as it is done. */
    void require(@Nullable Timeline time, IntVar from, IntVar until, LinearArgument work, Literal... when) {
        LinearExprBuilder worked = LinearExpr.newBuilder().add(until).addTerm(from, -1);
        if (time != null) {
            worked.addTerm(closedBefore(time, until, 1, when), -1).add(closedBefore(time, from, 0, when));
        }
        model.addEquality(worked, work).onlyEnforceIf(when);
    }

    /** Puts a point in one stretch, and gives the closed time before it. An end lies one tick later than a start. */
    private LinearExpr closedBefore(Timeline time, IntVar point, int shift, Literal[] when) {
        LinearExprBuilder closed = LinearExpr.newBuilder();
        List<Literal> stretches = new ArrayList<>();
        for (int s = 0; s < time.stretches() && time.opens(s) < horizon; s++) {
            BoolVar within = model.newBoolVar("");
            model.addLinearConstraint(point, (long) time.opens(s) + shift, time.closes(s) - 1L + shift)
                    .onlyEnforceIf(within);
            closed.addTerm(within, time.opens(s) - time.workedBy(time.opens(s)));
            stretches.add(within);
        }
        model.addAtMostOne(stretches);
        model.addBoolOr(stretches).onlyEnforceIf(when);
        return closed.build();
    }
}
