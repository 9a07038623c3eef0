package io.replan.solver.internal.engine;

import io.replan.shop.Objective;
import io.replan.solver.model.Problem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What decides between plans whose objective is good enough. Every order counts here, whatever the objective.
 *
 * @param weight by order, with a mean of about 1
 * @param due by order, in ticks; {@link Problem#BEYOND} for none
 * @param fullMargin so many ticks before its due date, an order gains nothing by being earlier
 * @param outlook where it is not null, it takes the place of the margin
 */
@SuppressWarnings("ArrayRecordComponent")
public record TieBreaks(
        double[] weight,
        int[] due,
        int fullMargin,
        @Nullable Outlook outlook) {

    public TieBreaks(double[] weight, int[] due, int fullMargin) {
        this(weight, due, fullMargin, null);
    }

    TieBreaks by(Outlook other) {
        return new TieBreaks(weight, due, fullMargin, other);
    }
    /** For a problem whose shop is not known: equal weights and no margin. */
    public static TieBreaks plain(Problem p) {
        double[] weight = new double[p.orders];
        Arrays.fill(weight, 1);
        int[] due = new int[p.orders];
        Arrays.setAll(
                due, o -> p.objective == Objective.TOTAL_TARDINESS && p.weight[o] > 0 ? p.due[o] : Problem.BEYOND);
        return new TieBreaks(weight, due, 0);
    }

    /** The weighted ticks by which an order that ends then falls short of the full margin. */
    double shortfall(int order, int end) {
        if (outlook != null) {
            return outlook.ofOrder(order, end);
        }
        return due[order] == Problem.BEYOND
                ? 0
                : weight[order] * (double) Math.max(0, (long) end - due[order] + fullMargin);
    }
}
