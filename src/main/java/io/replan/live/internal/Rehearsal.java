package io.replan.live.internal;

import static java.util.Objects.requireNonNull;

import io.replan.event.ClosedOrders;
import io.replan.format.CloudEvents;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.live.Step;
import io.replan.solver.model.Budget;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans made-up shops and throws the plans away. Java loads and compiles code when it is first used, which takes longer
 * than a revision's whole budget, so a rehearsal pays for that before a real shop's time is running.
 */
public final class Rehearsal {
    public static final String SHOP = "warm-up";

    private static final int ORDERS = 40;
    private static final int CENTRES = 4;

    private final Reviser reviser;
    private final Duration budget;

    /** Each plan is searched for this long. */
    public Rehearsal(Reviser reviser, Duration budget) {
        this.reviser = reviser;
        this.budget = budget;
    }

    /** Plans a plant with shifts, changeovers, a crew and a crane, revises it so many times, and returns its state. */
    public ShopState plant(int revisions) {
        String machines =
                list(3 * CENTRES, m -> "{'id':'m%d','group':'c%d','calendar':'days'}".formatted(m, m % CENTRES));
        ShopState state = revise(null, "shop.defined", """
                {'machines':%s,'orders':%s,'setupCrew':3,'resources':[{'id':'crane','capacity':2}],
                 'calendars':[{'id':'days','shifts':[{'from':'06:00','to':'22:00'}]}],
                 'setups':[{'from':'*','to':'*','duration':20},{'from':'f0','to':'f1','duration':7}]}""".formatted(machines, list(ORDERS, Rehearsal::order)));
        for (int next = ORDERS; next < ORDERS + revisions; next++) {
            state = revise(state, "order.arrived", order(next));
        }
        return state;
    }

    /** Plans the plant briefly, and then shops of the kinds that have solvers of their own. */
    public void everyKind() {
        plant(2);
        String pair = "{'machines':[{'id':'a','group':'g'},{'id':'b','group':'g','availableFrom':9}],'orders':%s%s}";
        List<String> orders = List.of(
                "{'id':'o%d','due':400,'operations':[{'id':'x','machines':['g'],'duration':%d}]}",
                "{'id':'o%d','release':%3$d,'operations':[{'id':'x','durations':{'a':%2$d,'b':%3$d}}]}",
                "{'id':'o%d','operations':[{'id':'x','durations':{'a':%d}},{'id':'y','durations':{'b':%d}}]}",
                "{'id':'o%d','operations':[{'id':'x','durations':{'g':%d}},{'id':'y','durations':{'b':%d}}]}",
                "{'id':'o%d','operations':[{'id':'x','duration':%d,'needs':{'r':2}},{'id':'y','duration':%d,'needs':{'r':3}}]}");
        for (String order : orders) {
            String listed = list(ORDERS, n -> order.formatted(n, 10 + n * 37 % 91, 10 + n * 53 % 79));
            revise(null, "shop.defined", pair.formatted(listed, ",'resources':[{'id':'r','capacity':7}]"));
        }
    }

    private ShopState revise(@Nullable ShopState state, String type, String data) {
        String event = "{'specversion':'1.0','source':'replan','id':'1','type':'%s','subject':'%s','data':%s}"
                .formatted(type, SHOP, data)
                .replace('\'', '"');
        Step step = reviser.revise(
                state,
                List.of(CloudEvents.fromRecord(event.getBytes(StandardCharsets.UTF_8), Map.of(), 0)),
                ClosedOrders.NONE,
                policy -> Budget.of(budget));
        return requireNonNull(step.revised(), step.outcomes().get(0).rejection());
    }

    private static String order(int number) {
        String route = list(
                3,
                step -> "{'id':'s%d','machines':['c%d'],'duration':%d%s}"
                        .formatted(
                                step,
                                (number + step) % CENTRES,
                                10 + (number * 37 + step * 53) % 101,
                                (number + step) % 7 == 0 ? ",'needs':{'crane':1}" : ""));
        return "{'id':'o%d','family':'f%d','release':%d,'due':%d,'weight':%d,'operations':%s}"
                .formatted(number, number % 5, number * 11 % 600, 500 + number * 29 % 700, 1 + number % 3, route);
    }

    private static String list(int count, IntFunction<String> entry) {
        return IntStream.range(0, count).mapToObj(entry).collect(Collectors.joining(",", "[", "]"));
    }
}
