package io.replan.format;

import io.replan.shop.Limits;
import io.replan.shop.People;
import io.replan.shop.Resource;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;

/** Reads a shop's resources: equipment and people. */
record ResourceReader(Times times, Names names) {
    static final String PEOPLE = "people";
    static final List<String> FIELDS =
            List.of("id", "capacity", "kind", "skills", "calendar", "staff", "downtime", "upAt");

    private static final List<String> OF_PEOPLE = List.of("calendar", "staff", "downtime", "upAt");

    /** Each row is laid out over the whole horizon. */
    private static final int MOST_ROWS = 100;

    /** The resources of a list, which add to or replace those that are {@code known}. */
    Map<String, Resource> read(Field list, Map<String, Resource> known) {
        Map<String, Resource> listed = list.byId(this::resource, Resource::id);
        for (Field resource : list.items()) {
            Field skills = resource.get("skills");
            for (Field skill : skills.value().isArray() ? skills.items() : List.<Field>of()) {
                String name = skill.value().asText();
                if ((listed.containsKey(name) || known.containsKey(name))
                        && !name.equals(resource.value().path("id").asText())) {
                    skill.refuse(Words.quote(name)
                            + " is the id of a resource, so a need for it would never come here. Rename the skill.");
                }
            }
        }
        return listed;
    }

    private Resource resource(Field resource) {
        resource.object(FIELDS);
        String id = resource.get("id").id();
        List<String> skills =
                resource.get("skills").list(Field::id).stream().distinct().toList();
        Field kind = resource.get("kind");
        if (kind.or(
                false,
                given -> given.choice(
                        "kind of resource", List.of(true, false), people -> people ? PEOPLE : "equipment"))) {
            People people = new People(
                    staff(resource),
                    resource.get("downtime").list(new MachineReader(times, names)::downtime),
                    resource.get("upAt").optional(times::instant));
            return new Resource(id, people.headcount(), skills, people);
        }
        OF_PEOPLE.stream()
                .map(resource::get)
                .filter(Field::given)
                .forEach(field -> field.fault(
                        "Only people have shifts and absence. Add \"kind\": \"people\", or remove this field."));
        boolean alreadyRefused =
                resource.get("staff").given() && !resource.get("capacity").given();
        return new Resource(
                id, alreadyRefused ? BigDecimal.ZERO : resource.get("capacity").amount(), skills, null);
    }

    private List<People.Staff> staff(Field resource) {
        Field rows = resource.get("staff");
        if (!rows.given()) {
            return List.of(row(resource));
        }
        if (resource.get("capacity").given() || resource.get("calendar").given()) {
            rows.fault("It cannot stand beside \"capacity\" or \"calendar\". Give either \"staff\" or those.");
        } else if (rows.value().size() > MOST_ROWS) {
            rows.refuse("There are %s rows, and the limit is %s. Add up those with the same calendar."
                    .formatted(Words.count(rows.value().size()), MOST_ROWS));
        }
        List<People.Staff> staff = rows.list(row -> row(row.object(List.of("calendar", "capacity"))));
        if (new People(staff, List.of(), null).headcount().compareTo(BigDecimal.valueOf(Limits.LARGEST_AMOUNT)) > 0) {
            rows.refuse("The rows add up to more than %s. Give fewer people."
                    .formatted(Words.count(Limits.LARGEST_AMOUNT)));
        }
        return staff;
    }

    private People.Staff row(Field row) {
        return new People.Staff(
                row.get("calendar").optional(names::calendar),
                row.get("capacity").amount());
    }
}
