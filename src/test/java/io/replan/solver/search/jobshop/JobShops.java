package io.replan.solver.search.jobshop;

import io.replan.shop.Shop;
import io.replan.testing.Solving;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** Seeded job shops. By the seed they are flexible, and have changeovers or loading, links, releases and ready times. */
final class JobShops {
    private JobShops() {}

    static Shop of(long seed, int orders, int steps, int machines) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        boolean flexible = random.nextBoolean();
        boolean begun = random.nextBoolean();
        boolean links = random.nextInt(3) == 0;
        int setups = random.nextInt(3);
        List<String> fleet = new ArrayList<>();
        for (int m = 0; m < machines; m++) {
            fleet.add("{'id':'m%d','family':'f%d','availableFrom':%d}"
                    .formatted(m, random.nextInt(3), begun ? random.nextInt(9) : 0));
        }
        List<String> book = new ArrayList<>();
        for (int o = 0; o < orders; o++) {
            List<String> route = new ArrayList<>();
            for (int step = 0; step < steps; step++) {
                int on = random.nextInt(machines);
                String other = flexible && random.nextBoolean()
                        ? ",'m%d':%d".formatted((on + 1) % machines, 1 + random.nextInt(9))
                        : "";
                route.add("{'id':'s%d','setup':%d,'durations':{'m%d':%d%s}}"
                        .formatted(step, setups == 1 ? random.nextInt(3) : 0, on, random.nextInt(10), other));
            }
            String after = links && o > 0 && random.nextInt(3) == 0 ? "'o" + random.nextInt(o) + "'" : "";
            book.add("{'id':'o%d','family':'f%d','release':%d,'after':[%s],'operations':%s}"
                    .formatted(o, random.nextInt(3), begun ? random.nextInt(9) : 0, after, route));
        }
        List<String> changeovers = new ArrayList<>();
        for (int pair = 0; pair < 9 && setups == 2; pair++) {
            changeovers.add("{'from':'f%d','to':'f%d','duration':%d}".formatted(pair / 3, pair % 3, random.nextInt(6)));
        }
        return Solving.shop("{'timeUnit':'minute','objective':'makespan','machines':%s,'orders':%s,'setups':%s}"
                .formatted(fleet, book, changeovers));
    }
}
