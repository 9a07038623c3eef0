package io.replan.live;

import static io.replan.live.EvidenceTest.SAW;
import static io.replan.live.EvidenceTest.shop;
import static org.assertj.core.api.Assertions.assertThat;

import io.replan.shop.Downtime;
import io.replan.testing.LiveShop;
import org.junit.jupiter.api.Test;

class OutagesTest {
    private final LiveShop shop = shop(SAW);

    @Test
    void aNewMaintenanceListKeepsThePast() {
        shop.start(0, "A/cut", "saw")
                .send(60, "machine.down", "{'machine':'saw'}")
                .send(300, "machine.up", "{'machine':'saw'}")
                .send(330, "machine.changed", "{'id':'saw','downtime':[{'from':2000,'until':2200}]}");

        assertThat(shop.tasks()).containsExactly("A/cut saw running 0-720");
    }

    @Test
    void itKeepsABreakdownThatGoesOnAndEndsItsOwnEarlierRows() {
        shop.start(0, "A/cut", "saw")
                .send(0, "machine.changed", "{'id':'saw','downtime':[{'from':10,'until':1000}]}")
                .send(20, "machine.down", "{'machine':'saw','until':100}")
                .send(30, "machine.changed", "{'id':'saw','downtime':[]}");

        assertThat(shop.tasks()).containsExactly("A/cut saw running 0-570");
    }

    @Test
    void theRepairWillBeQuicker() {
        shop.send(0, "machine.down", "{'machine':'saw','id':'r','until':720}")
                .send(60, "machine.down", "{'machine':'saw','id':'r','until':180}");

        assertThat(shop.tasks()).containsExactly("A/cut saw planned 180-660");
        assertThat(shop.shop().machines().get("saw").downtime())
                .extracting(Downtime::from)
                .containsExactly(LiveShop.START);
        assertThat(shop.send(30, "machine.down", "{'machine':'saw','id':'r','until':900}")
                        .tasks())
                .as("an older estimate")
                .containsExactly("A/cut saw planned 180-660");
    }

    @Test
    void clearingAJamLeavesTheService() {
        shop.send(0, "machine.changed", "{'id':'saw','downtime':[{'id':'service','from':0,'until':480}]}")
                .send(60, "machine.down", "{'machine':'saw','id':'jam'}")
                .send(70, "machine.up", "{'machine':'saw','id':'jam'}");

        assertThat(shop.tasks()).containsExactly("A/cut saw planned 480-960");
    }

    @Test
    void maintenanceIsCalledOff() {
        shop.send(0, "machine.down", "{'machine':'saw','id':'s','from':240,'until':480}")
                .send(0, "machine.up", "{'machine':'saw','id':'s'}");

        assertThat(shop.tasks()).containsExactly("A/cut saw planned 0-480");
    }

    @Test
    void anIdThatHasBeenClearedCanNameTheNextOutage() {
        shop.start(0, "A/cut", "saw")
                .send(10, "machine.down", "{'machine':'saw','id':'jam'}")
                .send(20, "machine.up", "{'machine':'saw','id':'jam'}")
                .send(100, "machine.down", "{'machine':'saw','id':'jam','until':105}");

        assertThat(shop.tasks()).containsExactly("A/cut saw running 0-495");
    }

    @Test
    void anEndThatIsReportedBeforeItsBreakdownStillEndsIt() {
        shop.start(0, "A/cut", "saw")
                .send(20, "machine.up", "{'machine':'saw','id':'jam'}")
                .send(10, "machine.down", "{'machine':'saw','id':'jam'}");

        assertThat(shop.tasks()).containsExactly("A/cut saw running 0-490");
    }

    @Test
    void aLateRepairDoesNotEndTheNextBreakdown() {
        shop.start(0, "A/cut", "saw")
                .send(60, "machine.down", "{'machine':'saw'}")
                .send(200, "machine.down", "{'machine':'saw'}")
                .send(100, "machine.up", "{'machine':'saw'}");
        assertThat(shop.blocked()).containsExactly("A/cut: saw is down with no end time");

        assertThat(shop.send(210, "machine.up", "{'machine':'saw'}").tasks())
                .containsExactly("A/cut saw running 0-530");
    }
}
