package io.replan.web;

import io.replan.audit.Link;
import io.replan.format.Words;
import io.replan.live.ShopState;
import io.replan.shop.BadInputException;
import io.replan.store.history.History;
import io.replan.store.history.Page;
import io.replan.web.access.Refusal;
import jakarta.inject.Singleton;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the revision that a request asks about, or refuses the request. */
@Singleton
final class Moments {
    private static final Pattern FRACTION = Pattern.compile("[.,](\\d{1,9})");

    private final History history;

    Moments(History history) {
        this.history = history;
    }

    long latest(String shop) {
        long latest = history.latestRevision(shop);
        if (latest == 0) {
            throw noSuchShop(shop);
        }
        return latest;
    }

    /** For routes that also tell of a shop whose every event was refused. */
    Link head(String shop) {
        Link head = history.head(shop);
        if (head.position() == 0) {
            throw noSuchShop(shop);
        }
        return head;
    }

    /** The first that is not archived. */
    long first(String shop) {
        return history.firstRevision(shop);
    }

    long existing(String shop, long revision) {
        long latest = latest(shop);
        long first = first(shop);
        if (revision < first || revision > latest) {
            String fault =
                    revision >= 1 && revision < first ? "%s has archived revision %s." : "%s has no revision %s.";
            throw new Refusal(
                    404,
                    fault.formatted(Words.quote(shop), revision) + " Give one from %s to %s.".formatted(first, latest));
        }
        return revision;
    }

    /** The revision that {@link Query#MOMENT} names; the latest where it names none. */
    long revision(String shop, Query query) {
        List<String> given =
                Query.MOMENT.stream().filter(name -> query.text(name) != null).toList();
        if (given.isEmpty()) {
            return latest(shop);
        }
        if (given.size() > 1) {
            throw new BadInputException(given.get(1), "It cannot stand beside " + given.get(0) + ". Give one of them.");
        }
        String name = given.get(0);
        if (name.equals("revision")) {
            return existing(shop, query.numberOr(0, name, 0));
        }
        Instant time = exactly(query, name, zone(shop));
        long revision =
                name.equals("at") ? history.publishedBy(shop, time) : history.standingAt(shop, time.getEpochSecond());
        if (revision == 0 && first(shop) > 1) {
            throw new Refusal(
                    404,
                    "%s has archived its schedules of %s. Give a later instant.".formatted(Words.quote(shop), time));
        }
        if (revision == 0) {
            throw new Refusal(
                    404, "%s had no schedule yet at %s. Give a later instant.".formatted(Words.quote(shop), time));
        }
        return revision;
    }

    /** The shop and schedule of a revision that exists. */
    ShopState state(String shop, long revision) {
        return Objects.requireNonNull(history.at(shop, revision));
    }

    /** Plans are exact to the second, but several revisions are published within one. */
    private static Instant exactly(Query query, String name, ZoneId zone) {
        Instant roundedUp = Instant.ofEpochSecond(Objects.requireNonNull(query.instant(name, zone)));
        Matcher fraction = FRACTION.matcher(String.valueOf(query.text(name)));
        long nanos = fraction.find()
                ? new BigDecimal("0." + fraction.group(1)).movePointRight(9).longValue()
                : 0;
        return nanos == 0 ? roundedUp : roundedUp.minusSeconds(1).plusNanos(nanos);
    }

    private ZoneId zone(String shop) {
        return history.summaries(shop, Page.first(1)).entries().stream()
                .map(summary -> ZoneId.of(summary.path("timeZone").asText()))
                .findFirst()
                .orElseThrow(() -> noSuchShop(shop));
    }

    private static Refusal noSuchShop(String shop) {
        return new Refusal(
                404,
                "There is no shop " + Words.quote(shop)
                        + ". Check its id in /api/shops, or send it a shop.defined event.");
    }
}
