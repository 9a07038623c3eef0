package io.replan.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.shop.Objective;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.TaskId;
import io.replan.shop.Unit;
import io.replan.testing.LiveShop;
import io.replan.testing.Solving;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each rule is shown to catch a plan that breaks it. The plan is written by hand, so that no solver is trusted. */
class VerifierTest {
    private static final long START = LiveShop.START;
    private static final String SHOP = """
            {'asOf':'2027-01-04T00:10:00Z','setupCrew':1,'resources':[{'id':'crane','capacity':1}],
             'setups':[{'from':'red','to':'blue','duration':5}],
             'machines':[{'id':'m','family':'red','downtime':[{'from':100,'until':110}]},{'id':'n','family':'red'}],
             'orders':[
              {'id':'A','family':'red','operations':[{'id':'one','machines':['m'],'duration':20},{'id':'two','machines':['n'],'duration':10,'needs':{'crane':1}}],
               'progress':{'tasks':[{'operation':'one','state':'running','machine':'m','start':0,'remaining':20}]}},
              {'id':'B','family':'blue','release':30,'operations':[{'id':'one','machines':['m'],'duration':10,'needs':{'crane':1}}]},
              {'id':'C','family':'blue','quantity':4,'minBatch':2,'operations':[{'id':'one','machines':['n'],'duration':1,'perPiece':true}]}]}""";

    /** Task, machine, pieces, and the minutes of its setup (if it has one) and its processing. */
    private static final String PLAN = """
            A/one/1 m 1 0 20
            A/two/1 n 1 20 30
            B/one/1 m 1 25 30 30 40
            C/one/1 n 2 30 35 35 37
            C/one/2 n 2 37 39""";

    @Test
    void acceptsAValidPlan() {
        assertThat(faults(SHOP, PLAN)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A/one/1 m 1 0 20        | A/one/1 m 1 1 20            | A/one had begun, and moved
            A/one/1 m 1 0 20        | A/one/1 m 1 0 19            | A/one does not end when its reports say
            A/one/1 m 1 0 20        | ''                          | A/one had begun, and is not listed
            A/two/1 n 1 20 30       | A/two/1 n 1 19 29           | A/two begins before its work arrives
            A/two/1 n 1 20 30       | A/two/1 n 1 20 29           | A/two does not get 600 s of working time
            A/two/1 n 1 20 30       | A/two/1 m 1 50 60           | A/two cannot run on m
            A/two/1 n 1 20 30       | A/two/1 n 2 20 30           | A/two does not have the pieces that reach it
            A/two/1 n 1 20 30       | ''                          | A lacks tasks of [two]
            A/two/1 n 1 20 30       | A/six/1 n 1 20 30           | A/six belongs to no open order
            A/two/1 n 1 20 30       | A/two/1 n 1 39 49           | A/two overloads crane
            B/one/1 m 1 25 30 30 40 | B/one/1 m 1 20 25 29 39     | B/one begins before its work arrives
            B/one/1 m 1 25 30 30 40 | B/one/1 m 1 15 20 30 40     | B/one overlaps other work on m
            B/one/1 m 1 25 30 30 40 | B/one/1 m 1 5 10 30 40      | B/one is planned in the past
            B/one/1 m 1 25 30 30 40 | B/one/1 m 1 30 40           | B/one needs a setup of 300 s
            B/one/1 m 1 25 30 30 40 | B/one/1 m 1 26 30 30 40     | B/one needs a setup of 300 s
            B/one/1 m 1 25 30 30 40 | B/one/1 m 1 40 45 44 54     | B/one starts before its setup has ended
            B/one/1 m 1 25 30 30 40 | B/one/1 m 1 31 36 36 46     | B/one overloads the setup crew
            B/one/1 m 1 25 30 30 40 | B/one/1 m 1 25 30 95 105    | B/one does not get 600 s of working time
            B/one/1 m 1 25 30 30 40 | B/one/1 m 1 25 30 105 120   | B/one starts outside working time
            B/one/1 m 1 25 30 30 40 | B/one/1 m 1 105 115 115 125 | B/one begins its setup outside working time
            C/one/2 n 2 37 39       | C/one/2 n 2 36 38           | C/one/2 overlaps other work on n
            C/one/2 n 2 37 39       | C/one/2 n 2 37 38 38 40     | C/one/2 needs a setup of 0 s
            C/one/2 n 2 37 39       | C/one/2 n 3 37 40           | C has batches that do not add up to 4
            C/one/2 n 2 37 39       | C/one/2 n 1 37 38           | C has a batch of 1, under 2
            C/one/2 n 2 37 39       | C/one/3 n 2 37 39           | C has a batch 3 where 2 is unused
            C/one/2 n 2 37 39       | C/one/1 n 2 37 39           | C/one is listed twice
            """)
    void catchesABrokenTask(String line, String broken, String fault) {
        assertThat(faults(SHOP, PLAN.replace(line, broken))).anyMatch(found -> found.startsWith(fault));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'release':30 | 'after':['C']                                                      | B/one begins before its work arrives
            'release':30 | 'progress':{'held':true}                                           | B/one is planned behind a hold
            'release':30 | 'progress':{'tasks':[{'operation':'one','pin':{'start':50}}]}      | B/one leaves its pin without a warning
            'release':30 | 'progress':{'tasks':[{'operation':'one','pin':{'machine':'n'}}]}   | B/one leaves its pin without a warning
            'release':30 | 'progress':{'tasks':[{'operation':'one','shareLeft':{'part':1,'of':2}}]} | B/one does not get 300 s
            'release':30 | 'progress':{'tasks':[{'operation':'one','state':'done','machine':'m','start':0,'end':5}]} | B/one is done, and not listed so
            'release':30 | 'progress':{'tasks':[{'operation':'one','state':'setting-up','machine':'m','setupStart':5,'setupDuration':6}]} | B/one loses its begun setup
            'id':'n'     | 'id':'n','maxTasks':2                                              | n has 3 tasks, outside its limits
            'id':'n'     | 'id':'n','minTasks':4                                              | n has 3 tasks, outside its limits
            'id':'n'     | 'id':'n','availableFrom':25                                        | A/two starts outside working time
            'from':100,'until':110 | 'from':15                                                | B/one overlaps other work on m
            """)
    void catchesAPlanThatIgnoresTheShop(String field, String changed, String fault) {
        String plan = changed.equals("'from':15") ? PLAN.replace("A/one/1 m 1 0 20", "") : PLAN;
        assertThat(faults(SHOP.replace(field, changed), plan)).anyMatch(found -> found.startsWith(fault));
    }

    @Test
    void catchesUnbrokenWorkThatPauses() {
        String plan = PLAN.replace("25 30 30 40", "25 30 95 115");
        assertThat(faults(SHOP, plan)).isEmpty();
        assertThat(faults(SHOP.replace("['m'],'duration':10", "['m'],'unbroken':true,'duration':10"), plan))
                .containsExactly("B/one is broken by a pause");
    }

    @Test
    void catchesLoadingBeforeTheWorkArrives() {
        String shop = SHOP.replace("['m'],'duration':10", "['m'],'setup':2,'duration':10");
        assertThat(faults(shop, PLAN.replace("25 30 30 40", "23 30 30 40")))
                .containsExactly("B/one begins before its work arrives");
    }

    @Test
    void catchesFalseFigures() {
        Shop shop = Solving.shop(SHOP);
        List<Task> tasks = tasks(PLAN);
        List<OrderOutcome> orders = outcomes(tasks);
        assertThat(Verifier.faults(shop, schedule(tasks, orders, score(29, 0, false))))
                .containsExactly("the value is 30, not 29");
        assertThat(Verifier.faults(shop, schedule(tasks, orders, score(30, 31, false))))
                .containsExactly("the lower bound is above the value");
        assertThat(Verifier.faults(shop, schedule(tasks, orders, score(30, 29, true))))
                .containsExactly("it is called optimal, with a gap");
        assertThat(Verifier.faults(shop, schedule(tasks, orders.subList(1, 3), score(30, 0, false))))
                .containsExactly("A is missing from the orders");
        assertThat(Verifier.faults(shop, schedule(tasks, outcomes(tasks.subList(0, 4)), score(30, 0, false))))
                .containsExactly("C does not have the end and the tardiness of its tasks");
        assertThat(Verifier.faults(shop.withAsOf(START + 601), schedule(tasks, orders, score(30, 0, false))))
                .contains("asOf is not the shop's clock");
        assertThat(faults(SHOP.replace("'setupCrew'", "'objective':'total-completion','setupCrew'"), PLAN))
                .containsExactly("the objective is total-completion", "the value is 79, not 30");
    }

    private static List<String> faults(String shop, String plan) {
        List<Task> tasks = tasks(plan);
        long makespan = (tasks.stream().mapToLong(Task::end).max().orElseThrow() - START) / 60 - 10;
        return Verifier.faults(Solving.shop(shop), schedule(tasks, outcomes(tasks), score(makespan, 0, false)));
    }

    private static List<Task> tasks(String plan) {
        return plan.lines()
                .filter(line -> !line.isBlank())
                .map(VerifierTest::task)
                .sorted(Comparator.comparingLong(Task::begin))
                .toList();
    }

    private static Task task(String line) {
        String[] words = line.split("[ /]", -1);
        long[] times = Arrays.stream(words)
                .skip(5)
                .mapToLong(minute -> START + 60 * Long.parseLong(minute))
                .toArray();
        return new Task(
                new TaskId(words[0], words[1], Integer.parseInt(words[2])),
                Integer.parseInt(words[4]),
                words[3],
                line.startsWith("A/one") ? Task.State.RUNNING : Task.State.PLANNED,
                times.length == 4 ? new Span(times[0], times[1]) : null,
                times[times.length - 2],
                times[times.length - 1],
                false);
    }

    private static List<OrderOutcome> outcomes(List<Task> tasks) {
        Map<String, Long> ends = new TreeMap<>();
        tasks.forEach(task -> ends.merge(task.id().order(), task.end(), Math::max));
        return ends.entrySet().stream()
                .map(end -> new OrderOutcome(end.getKey(), end.getValue(), 0, 0, null))
                .toList();
    }

    private static Score score(long value, long bound, boolean optimal) {
        return new Score(Objective.MAKESPAN, BigDecimal.valueOf(value), BigDecimal.valueOf(bound), optimal);
    }

    private static Schedule schedule(List<Task> tasks, List<OrderOutcome> orders, Score score) {
        SolverRun run = new SolverRun("hand", "", false, 0, 0);
        return new Schedule(
                "shop",
                1,
                START + 600,
                Unit.MINUTE,
                List.of(),
                score,
                run,
                tasks,
                orders,
                List.of(),
                Changes.NONE,
                List.of());
    }
}
