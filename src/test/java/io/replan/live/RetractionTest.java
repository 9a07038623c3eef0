package io.replan.live;

import static io.replan.live.EvidenceTest.A;
import static io.replan.live.EvidenceTest.SAW;
import static io.replan.live.EvidenceTest.shop;
import static org.assertj.core.api.Assertions.assertThat;

import io.replan.format.CloudEvent;
import io.replan.format.Json;
import io.replan.format.ShopJson;
import io.replan.live.internal.Journal;
import io.replan.live.internal.Past;
import io.replan.shop.Shop;
import io.replan.solver.Planner;
import io.replan.solver.model.Budget;
import io.replan.testing.LiveShop;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RetractionTest {
    private static final int FLOORS = Integer.getInteger("replan.test.floors", 12);

    @Test
    void completedByMistake() {
        LiveShop shop =
                shop(A).start(0, "A/turn", "lathe").complete(10, "A/turn").retract(12, 3);

        assertThat(shop.tasks())
                .containsExactly(
                        "A/turn lathe running 0-600",
                        "A/grind grinder planned 600-700",
                        "A/pack bench planned 700-800");
    }

    @Test
    void cancelledByMistake() {
        LiveShop shop = shop(SAW
                        + ",{'id':'B','after':['A'],'operations':[{'id':'fit','machines':['bench'],'duration':60}]}")
                .send(5, "order.cancelled", "{'id':'A'}")
                .retract(10, 2);

        assertThat(shop.tasks()).containsExactly("A/cut saw planned 10-490", "B/fit bench planned 490-550");
        assertThat(shop.closed()).isEmpty();
        assertThat(shop.warnings()).contains("Order A is open again");
    }

    @Test
    void dayAndMonthSwapped() {
        LiveShop shop = shop(A, "'progress':'assumed'").tick(87 * 1440).retract(35, 2);

        assertThat(shop.shop().asOf()).isEqualTo(LiveShop.START + 35 * 60);
        assertThat(shop.tasks())
                .containsExactly(
                        "A/turn lathe running 0-600",
                        "A/grind grinder planned 600-700",
                        "A/pack bench planned 700-800");
    }

    @Test
    void theEventsUnderAWrongClockCountOnceItIsTakenBack() {
        LiveShop shop = shop(A, "'progress':'assumed'")
                .tick(87 * 1440)
                .tick(300)
                .report(650, "operation.progressed", "A/grind", "'remaining':80")
                .retract(660, 2);

        assertThat(shop.tasks())
                .containsExactly(
                        "A/turn lathe done 0-600", "A/grind grinder running 600-730", "A/pack bench planned 730-830");
    }

    @Test
    void assumedWorkStaysAsTheFloorWasToldIt() {
        LiveShop shop = shop(A, "'progress':'assumed'")
                .send(590, "shop.changed", "{'name':'Wrong'}")
                .tick(610)
                .tick(650)
                .tick(710);
        List<String> before = shop.tasks();

        assertThat(shop.retract(710, 2).tasks()).isEqualTo(before);
        assertThat(shop.shop().name()).isNull();
    }

    @Test
    void aWrongStartLeavesNoFamilyBehind() {
        LiveShop shop = LiveShop.of("""
                {'machines':[{'id':'press','family':'red'}],'setups':[{'from':'*','to':'*','duration':45}],'orders':[
                  {'id':'A','family':'red','due':90,'operations':[{'id':'p','machines':['press'],'duration':60}]},
                  {'id':'B','family':'blue','due':900,'operations':[{'id':'p','machines':['press'],'duration':60}]}]}""");

        assertThat(shop.start(0, "B/p", "press").retract(2, 2).tasks()).contains("A/p press planned 2-62");
    }

    @Test
    void laterEventsThatCannotApplyAreNamedOnceAndTheIdIsFreeAgain() {
        LiveShop shop = shop("").send(1, "shop.changed", "{'name':'x'}")
                .send(1, "order.arrived", SAW)
                .start(2, "A/cut", "saw")
                .complete(3, "A/cut");

        assertThat(shop.retract(4, 3).schedule().warnings())
                .hasSize(2)
                .allMatch(warning -> warning.contains("no longer applies"));
        assertThat(shop.warnings()).contains("\"e4\"", "\"e5\"");
        assertThat(shop.retract(5, 2).warnings()).isEmpty();
        assertThat(shop.send(6, "order.arrived", SAW).tasks()).containsExactly("A/cut saw planned 6-486");
    }

    @Test
    void anEarlierRetractionStillHoldsWhereTheyOverlap() {
        LiveShop shop = shop(SAW)
                .send(1, "order.held", "{'id':'A'}")
                .send(2, "machine.down", "{'machine':'saw'}")
                .retract(3, 2)
                .retract(4, 3);

        assertThat(shop.tasks()).containsExactly("A/cut saw planned 4-484");
        assertThat(shop.retract(5, 3).warnings()).contains("was retracted already");
    }

    @Test
    void whatCannotBeTakenBackIsRefusedWithTheReason() {
        LiveShop shop = shop(SAW).tick(1).retract(2, 2);
        shop.refusal(3, "order.held", "{'id':'Z'}");

        Map.of(
                        "e1",
                        "shop.defined cannot",
                        "e3",
                        "A retraction cannot",
                        "e4",
                        "was rejected",
                        "e99",
                        "is not among this shop's last 10,000")
                .forEach((id, reason) -> assertThat(
                                shop.refusal(4, "event.retracted", "{'source':'test','id':'" + id + "'}"))
                        .contains(reason));
        assertThat(shop.refusal(4, "event.retracted", "{'id':'e2'}")).contains("data.source", "missing");
    }

    @Test
    void itReachesExactlyTenThousandEventsBack() {
        LiveShop shop = shop(SAW).send(0, "shop.changed", "{'name':'Too old'}").send(0, "order.held", "{'id':'A'}");
        for (int left = 9999; left > 0; left -= 1000) {
            shop.take(IntStream.range(0, Math.min(left, 1000))
                    .mapToObj(unused -> shop.event(1, "clock.ticked", "{}"))
                    .toList());
        }

        assertThat(shop.refusal(2, "event.retracted", "{'source':'test','id':'e2'}"))
                .contains("too old");
        assertThat(shop.retract(2, 3).blocked()).isEmpty();
    }

    @Test
    void aRetractionHasARevisionOfItsOwn() {
        LiveShop shop = shop(SAW);
        List<CloudEvent> burst = List.of(
                shop.event(1, "order.cancelled", "{'id':'A'}"),
                shop.event(2, "event.retracted", "{'source':'test','id':'e2'}"),
                shop.event(3, "clock.ticked", "{}"));

        for (int at = 0; at < burst.size(); at++) {
            assertThat(shop.take(burst.subList(at, burst.size())).outcomes()).hasSize(1);
        }
        assertThat(shop.tasks()).containsExactly("A/cut saw planned 3-483");
    }

    /**
     * Where a report leaves its machine or its batch to the plan, it is read by the plan of its day, which the other stream
     * never had. So these floors leave the planner no such choice.
     */
    @Test
    void aStreamWithAnEventAndItsRetractionIsTheStreamWithNeitherAndATick() {
        int retractions = 0;
        for (int seed = 1; seed <= FLOORS; seed++) {
            DisobedientFloor floor = DisobedientFloor.explicit(seed);
            LiveShop shop = new LiveShop(2);
            List<CloudEvent> others = new ArrayList<>();
            CloudEvent next = shop.event(0, "shop.defined", floor.shop());
            for (int turn = 0; turn < 80; turn++) {
                CloudEvent event = next;
                boolean applied = shop.take(List.of(event)).revised() != null;
                if (applied && event.type().equals(Past.RETRACTION)) {
                    others.removeIf(other -> other.cause().equals(Past.target(event)));
                    others.add(new CloudEvent(
                            event.source(), event.id(), "clock.ticked", event.subject(), event.time(), Json.object()));
                    Journal without = play(others);
                    assertThat(text(shop.shop()))
                            .as("floor %s, %s", seed, event)
                            .isEqualTo(text(without.state().shop()));
                    assertThat(shop.closed()).isEqualTo(without.closed());
                    retractions++;
                } else if (applied) {
                    others.add(event);
                }
                DisobedientFloor.Happening happening = floor.next(shop.state());
                next = shop.event(happening.minute(), happening.type(), happening.data());
            }
        }
        assertThat(retractions).isGreaterThan(2 * FLOORS);
    }

    private static Journal play(List<CloudEvent> events) {
        Journal journal = new Journal();
        Reviser reviser = new Reviser(new Planner());
        events.forEach(event -> journal.revise(reviser, List.of(event), policy -> Budget.ofSteps(0)));
        return journal;
    }

    private static String text(Shop shop) {
        return new String(ShopJson.write(shop), StandardCharsets.UTF_8);
    }
}
