package io.replan.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.testing.LiveShop;
import org.junit.jupiter.api.Test;

class BlockedWorkTest {
    private final LiveShop shop = LiveShop.of("""
            {'machines':[{'id':'oven','group':'ovens','calendar':'days'},{'id':'bench'}],'resources':[{'id':'crane','capacity':2}],
             'calendars':[{'id':'days','shifts':[{'days':['mon','tue','wed','thu','fri'],'from':'08:00','to':'16:00'}]}],
             'orders':[{'id':'Z','operations':[{'id':'fit','machines':['bench'],'duration':5}]}]}""");

    @Test
    void workWithNoMachineReturnsWithOne() {
        shop.send(0, "order.arrived", "{'id':'A','operations':[{'id':'bake','machines':['ovens'],'duration':60}]}")
                .send(0, "order.arrived", "{'id':'B','after':['A'],'operations':[{'id':'pack','duration':10}]}")
                .send(0, "machine.removed", "{'id':'oven'}");
        assertThat(shop.blocked())
                .containsExactly(
                        "A/bake: no machine can do it: the shop has no ovens",
                        "B/pack: it waits for order A, which is blocked");
        assertThat(shop.tasks()).containsExactly("Z/fit bench planned 0-5");

        shop.send(0, "machine.added", "{'id':'new','group':'ovens'}");
        assertThat(shop.tasks()).contains("A/bake new planned 0-60", "B/pack - planned 60-70");
    }

    @Test
    void aNeedAboveCapacityReturnsWithTheCapacity() {
        shop.send(
                0,
                "order.arrived",
                "{'id':'A','operations':[{'id':'rig','duration':10},{'id':'lift','duration':30,'needs':{'crane':3}}]}");
        assertThat(shop.blocked()).containsExactly("A/lift: it needs 3 of crane, whose capacity is 2");
        assertThat(shop.tasks()).contains("A/rig - planned 0-10");

        shop.send(0, "shop.changed", "{'resources':[{'id':'crane','capacity':3}]}");
        assertThat(shop.tasks()).contains("A/lift - planned 10-40");
    }

    @Test
    void unbrokenWorkLongerThanAnyShiftReturnsWithOvertime() {
        shop.send(
                0,
                "order.arrived",
                "{'id':'A','operations':[{'id':'bake','machines':['oven'],'duration':600,'unbroken':true}]}");
        assertThat(shop.blocked())
                .singleElement()
                .asString()
                .contains("A/bake: it must run unbroken for 10 h, which is longer than any shift");

        shop.send(0, "shop.changed", """
                {'calendars':[{'id':'days','shifts':[{'days':['mon','tue'],'from':'08:00','to':'16:00'}],
                               'open':[{'from':'2027-01-05T16:00','until':'2027-01-05T18:00'}]}]}""");
        assertThat(shop.tasks()).contains("A/bake oven planned 1920-2520"); // Tuesday, 08:00 to 18:00
    }
}
