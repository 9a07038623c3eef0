package io.replan.event;

import static java.util.Objects.requireNonNull;

import io.replan.shop.BadInputException;
import io.replan.shop.Downtime;
import io.replan.shop.People;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Applies the events about people's absence. */
record PeopleEvents(Ledger ledger) {

    void down(String id, Downtime reported) {
        People people = people(id);
        List<Downtime> changed = outages(people).down(reported);
        replace(id, new People(people.staff(), List.copyOf(changed), people.upAt()));
        if (changed.equals(people.downtime())) {
            ledger.warn(
                    "%s is known to be away then, so this changes nothing. To shorten an absence, send resource.up, or give it an id."
                            .formatted(id));
        }
    }

    void up(String id, @Nullable String outage) {
        People people = people(id);
        List<Downtime> changed = outage == null
                ? outages(people).up(any -> true)
                : outages(people).up(outage);
        Long upAt = outage != null
                ? people.upAt()
                : Long.valueOf(Math.max(ledger.time, Objects.requireNonNullElse(people.upAt(), ledger.time)));
        replace(id, new People(people.staff(), List.copyOf(changed), upAt));
        if (changed.equals(people.downtime())) {
            ledger.warn(
                    outage == null
                            ? "%s is not away at %s, so this changes nothing. To call off a later absence, name its id."
                                    .formatted(id, ledger.shop().localTime(ledger.time))
                            : "%s has no absence \"%s\", so this changes nothing. Check the id.".formatted(id, outage));
        }
    }

    /** People who are listed anew keep the absence that has happened, and a reported one that is going on. */
    Shop keepingAbsence(Shop changed) {
        Map<String, Resource> resources = new LinkedHashMap<>(changed.resources());
        resources.replaceAll((id, resource) -> {
            Resource known = ledger.shop().resources().get(id);
            People was = known == null ? null : known.people();
            People listed = resource.people();
            return was == null || listed == null || was.equals(listed)
                    ? resource
                    : resource.withPeople(new People(
                            listed.staff(), List.copyOf(outages(was).relisted(listed.downtime())), was.upAt()));
        });
        return changed.withResources(resources);
    }

    /** Keeps the state from growing with the shop's age. */
    void forgetOldAbsence() {
        long old = ledger.now - MachineEvents.OUTAGE_MEMORY;
        for (Resource resource : ledger.shop().resources().values()) {
            People people = resource.people();
            if (people != null && people.downtime().stream().anyMatch(absence -> absence.until() < old)) {
                long needed =
                        ledger.underway().stream().mapToLong(Underway::since).reduce(old, Math::min);
                ledger.put(resource.withPeople(new People(
                        people.staff(),
                        people.downtime().stream()
                                .filter(absence -> absence.until() >= needed)
                                .toList(),
                        people.upAt())));
            }
        }
    }

    private People people(String id) {
        Resource resource = ledger.shop().resources().get(id);
        People people = resource == null ? null : resource.people();
        if (people == null) {
            throw new BadInputException(
                    "data.resource",
                    resource == null
                            ? "The shop has no resource \"%s\". Check the id, or add it with shop.changed."
                                    .formatted(id)
                            : "\"%s\" is not people, so it cannot be away. Lower its capacity with shop.changed, or give it \"kind\": \"people\"."
                                    .formatted(id));
        }
        return people;
    }

    private Outages outages(People people) {
        return new Outages(ledger, people.downtime(), people.upAt());
    }

    private void replace(String id, People changed) {
        if (!changed.downtime().equals(people(id).downtime())) {
            ledger.note(Effect.UPSETS_PLAN);
        }
        ledger.put(requireNonNull(ledger.shop().resources().get(id)).withPeople(changed));
    }
}
