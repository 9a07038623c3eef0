package io.replan.format;

import io.replan.shop.Calendar;
import io.replan.shop.Changeover;
import io.replan.shop.Downtime;
import io.replan.shop.Links;
import io.replan.shop.Machine;
import io.replan.shop.MachineSpec;
import io.replan.shop.Material;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.People;
import io.replan.shop.Policy;
import io.replan.shop.Progress;
import io.replan.shop.Quantity;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskNotes;
import io.replan.shop.TaskState;
import io.replan.shop.Unit;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a shop document. Fields that have their default are left out, but for the policy's first seven. Histories hold
 * hashes of these bytes, so a field that is added must be left out wherever it is not used.
 */
record ShopWriter(Output out, Unit unit) {
    void shop(Shop shop) throws IOException {
        out.text("name", shop.name());
        out.instant("start", shop.start());
        out.instant("asOf", shop.asOf());
        out.text("timeUnit", unit.label());
        out.text("timeZone", shop.zone().getId());
        out.text("objective", shop.objective() == null ? null : shop.objective().label());
        out.objects("machines", shop.machines().values(), this::machine);
        out.objects("resources", shop.resources().values(), this::resource);
        out.objects("calendars", shop.calendars().values(), this::calendar);
        out.objects("setups", shop.changeovers().rows(), this::changeover);
        out.whole("setupCrew", shop.setupCrew());
        out.objectsIfAny("materials", shop.materials().values(), this::material);
        map("costs", shop.costs().rates(), rate -> out.decimal(rate.getKey().label(), rate.getValue()));
        out.text("dueTime", shop.dueTime() == 0 ? null : wallTime(shop.dueTime()));
        out.objects("orders", shop.orders().values(), this::order);
        out.object("policy", shop.policy(), this::policy);
        out.raw("meta", shop.meta());
    }

    private void machine(Machine machine) throws IOException {
        out.text("id", machine.id());
        out.text("group", machine.group());
        out.instant("availableFrom", machine.availableFrom());
        out.text("family", machine.family());
        out.instant("familySince", machine.familySince());
        out.instant("upAt", machine.upAt());
        out.text("calendar", machine.calendar());
        out.objectsIfAny("downtime", machine.downtime(), this::outage);
        out.wholeUnless(0, "minTasks", machine.minTasks());
        out.wholeUnless(Machine.UNLIMITED, "maxTasks", machine.maxTasks());
        spec(machine.spec());
        out.raw("meta", machine.meta());
        setAt(machine.setAt());
    }

    private void spec(MachineSpec spec) throws IOException {
        out.decimalUnless(BigDecimal.ONE, "speed", spec.speed());
        out.decimalUnless(BigDecimal.ZERO, "cost", spec.cost());
        if (spec.capacity() != null) {
            out.decimal("capacity", spec.capacity());
        }
        amounts("needs", spec.needs());
        amounts("setupNeeds", spec.setupNeeds());
    }

    private void outage(Downtime outage) throws IOException {
        out.instant("from", outage.from());
        out.instant("until", outage.until() == Span.FOREVER ? null : outage.until());
        out.text("reason", outage.reason());
        out.text("id", outage.id());
        out.flag("reported", outage.reported());
    }

    private void resource(Resource resource) throws IOException {
        out.text("id", resource.id());
        People people = resource.people();
        if (people == null) {
            out.decimal("capacity", resource.capacity());
        } else {
            out.text("kind", ResourceReader.PEOPLE);
            if (people.staff().size() == 1) {
                staff(people.staff().get(0));
            } else {
                out.objects("staff", people.staff(), this::staff);
            }
            out.objectsIfAny("downtime", people.downtime(), this::outage);
            out.instant("upAt", people.upAt());
        }
        if (!resource.skills().isEmpty()) {
            out.texts("skills", resource.skills());
        }
    }

    private void staff(People.Staff row) throws IOException {
        out.text("calendar", row.calendar());
        out.decimal("capacity", row.capacity());
    }

    private void material(Material material) throws IOException {
        out.text("id", material.id());
        out.decimal("stock", material.stock());
        out.objectsIfAny("receipts", material.receipts(), receipt -> {
            out.text("id", receipt.id());
            out.instant("at", receipt.at());
            out.decimal("quantity", receipt.quantity());
        });
        out.instant("countedAt", material.countedAt());
    }

    private void calendar(Calendar calendar) throws IOException {
        out.text("id", calendar.id());
        out.objectsIfAny("shifts", calendar.shifts(), shift -> {
            out.texts(
                    "days",
                    shift.days().stream().sorted().map(CalendarReader::label).toList());
            out.text("from", wallTime(shift.from()));
            out.text("to", wallTime(shift.to()));
        });
        if (!calendar.closedDates().isEmpty() || !calendar.closed().isEmpty()) {
            out.json().writeArrayFieldStart("closed");
            for (LocalDate date : calendar.closedDates()) {
                out.json().writeString(date.toString());
            }
            for (Span span : calendar.closed()) {
                out.object(null, span, this::span);
            }
            out.json().writeEndArray();
        }
        out.objectsIfAny("open", calendar.open(), this::span);
    }

    private void span(Span span) throws IOException {
        out.span("from", "until", span);
    }

    private static String wallTime(int seconds) {
        String pattern = seconds % 60 == 0 ? "%02d:%02d" : "%02d:%02d:%02d";
        return String.format(Locale.ROOT, pattern, seconds / 3600, seconds / 60 % 60, seconds % 60);
    }

    private void changeover(Changeover row) throws IOException {
        out.text("machine", row.machine());
        out.text("from", row.from());
        out.text("to", row.to());
        duration("duration", row.seconds());
    }

    private void order(Order order) throws IOException {
        out.text("id", order.id());
        out.text("family", order.family().equals(order.id()) ? null : order.family());
        out.quantityUnless(Quantity.ONE, "quantity", order.pieces());
        out.instant("release", order.release());
        out.instant("due", order.due());
        out.decimalUnless(BigDecimal.ONE, "weight", order.weight());
        if (!order.after().isEmpty()) {
            out.texts("after", order.after());
        }
        out.text("calendar", order.calendar());
        out.quantity("minBatch", order.smallestBatch());
        out.quantity("maxBatch", order.largestBatch());
        out.objects("operations", order.operations(), this::operation);
        out.object("progress", order.progress().equals(Progress.NONE) ? null : order.progress(), this::progress);
        out.raw("meta", order.meta());
    }

    private void operation(Operation operation) throws IOException {
        out.text("id", operation.id());
        Map<String, BigDecimal> durations = operation.durations();
        if (operation.duration() != null) {
            duration("duration", operation.duration());
        } else if (allEqual(durations.values())) {
            out.texts("machines", durations.keySet());
            duration("duration", durations.values().iterator().next());
        } else {
            map("durations", durations, entry -> duration(entry.getKey(), entry.getValue()));
        }
        out.flag("perPiece", operation.perPiece());
        if (operation.setup() > 0) {
            duration("setup", operation.setup());
        }
        amounts("needs", operation.needs());
        out.flag("unbroken", operation.unbroken());
        links(operation.links());
        out.text("calendar", operation.calendar());
        out.text("family", operation.family());
        amounts("setupNeeds", operation.usage().setupNeeds());
        out.decimalUnless(BigDecimal.ONE, "space", operation.usage().space());
        amounts("consumes", operation.usage().consumes());
        amounts("produces", operation.usage().produces());
        out.raw("meta", operation.meta());
        if (operation.assumesProgress() != null) {
            out.text("progress", operation.assumesProgress() ? PolicyReader.ASSUMED : PolicyReader.REPORTED);
        }
    }

    private void links(Links links) throws IOException {
        if (links.follows() != null) {
            out.texts("follows", links.follows());
        }
        out.instant("release", links.release());
        if (!links.after().isEmpty()) {
            out.texts("after", links.after());
        }
        if (links.minWait() > 0) {
            duration("minWait", links.minWait());
        }
        if (links.maxWait() != null) {
            duration("maxWait", links.maxWait());
        }
        out.quantity("transfer", links.transfer());
    }

    private static boolean allEqual(Collection<BigDecimal> numbers) {
        BigDecimal first = numbers.iterator().next();
        return numbers.size() == 1 || numbers.stream().allMatch(first::equals);
    }

    private void setAt(Map<String, Long> times) throws IOException {
        map("setAt", times, entry -> out.instant(entry.getKey(), entry.getValue()));
    }

    private void amounts(String name, Map<String, BigDecimal> amounts) throws IOException {
        map(name, amounts, entry -> out.decimal(entry.getKey(), entry.getValue()));
    }

    private <K, T> void map(String name, Map<K, T> map, Output.Part<Map.Entry<K, T>> field) throws IOException {
        if (!map.isEmpty()) {
            out.json().writeObjectFieldStart(name);
            for (Map.Entry<K, T> entry : map.entrySet()) {
                field.write(entry);
            }
            out.json().writeEndObject();
        }
    }

    private void progress(Progress progress) throws IOException {
        out.flag("held", progress.held());
        out.objectsIfAny("batches", progress.sizes().entrySet(), batch -> {
            out.whole("batch", batch.getKey());
            out.quantity("quantity", batch.getValue());
        });
        out.objectsIfAny("tasks", progress.tasks().entrySet(), task -> task(task.getKey(), task.getValue()));
        setAt(progress.setAt());
    }

    private void task(Progress.Step step, TaskState state) throws IOException {
        out.text("operation", step.operation());
        out.whole("batch", step.batch());
        stage(state.stage());
        out.quantity("good", state.goodPieces());
        out.quantityUnless(Quantity.ZERO, "scrap", state.scrapPieces());
        out.object("pin", state.pin(), pin -> {
            out.text("machine", pin.machine());
            out.instant("start", pin.start());
        });
        out.instant("reportedAt", state.reportedAt());
        notes(state.notes());
    }

    private void notes(TaskNotes notes) throws IOException {
        out.flag("inferred", notes.inferred());
        out.flag("goodAtLeast", notes.goodAtLeast());
        out.text("lastMachine", notes.lastMachine());
        map("uses", notes.staffing().uses(), use -> out.text(use.getKey(), use.getValue()));
        out.objectsIfAny("waits", notes.staffing().waits(), this::span);
        Span pause = notes.pause();
        if (pause != null) {
            out.instant("pausedAt", pause.from());
            out.instant("pausedUntil", pause.until() == Span.FOREVER ? null : pause.until());
        }
    }

    private void stage(Stage stage) throws IOException {
        if (stage instanceof Stage.Waiting waiting) {
            out.text("state", ProgressReader.WAITING);
            shareLeft(waiting);
        } else if (stage instanceof Stage.SettingUp settingUp) {
            begun(ProgressReader.SETTING_UP, settingUp.machine(), null);
            out.instant("setupStart", settingUp.setupStart());
            duration("setupDuration", settingUp.setupWork());
            shareLeft(settingUp.rest());
        } else if (stage instanceof Stage.Running running) {
            begun(ProgressReader.RUNNING, running.machine(), running.setup());
            out.instant("start", running.start());
            out.instant("since", running.since());
            duration("remaining", running.left());
        } else if (stage instanceof Stage.Done done) {
            begun(ProgressReader.DONE, done.machine(), done.setup());
            out.instant("start", done.start());
            out.instant("end", done.end());
        }
    }

    private void begun(String state, @Nullable String machine, @Nullable Span setup) throws IOException {
        out.text("state", state);
        out.text("machine", machine);
        out.span("setupStart", "setupEnd", setup);
    }

    private void shareLeft(Stage.Waiting waiting) throws IOException {
        out.object("shareLeft", waiting.equals(Stage.Waiting.WHOLE) ? null : waiting, share -> {
            out.json().writeNumberField("part", share.left());
            out.json().writeNumberField("of", share.of());
        });
    }

    private void policy(Policy policy) throws IOException {
        out.text("timeBudget", policy.timeBudget().toString());
        out.text("improveFor", policy.improveFor().toString());
        out.decimal("stability", Field.plain(BigDecimal.valueOf(policy.stability())));
        out.text("freeze", policy.freeze().toString());
        out.text("progress", policy.assumesProgress() ? PolicyReader.ASSUMED : PolicyReader.REPORTED);
        out.text("solver", policy.solver());
        out.text("maxClockJump", policy.maxClockJump().toString());
        out.text("clock", policy.wallClock() ? PolicyReader.WALL : null);
        out.text(
                "waitForOrders",
                policy.waitForOrders().isZero() ? null : policy.waitForOrders().toString());
    }

    private void duration(String name, long seconds) throws IOException {
        duration(name, BigDecimal.valueOf(seconds));
    }

    /** A number of the shop's units where that is exact and short, and otherwise ISO 8601 text. */
    private void duration(String name, BigDecimal seconds) throws IOException {
        if (seconds.scale() == 0 && seconds.longValue() % unit.seconds() == 0) {
            out.json().writeNumberField(name, seconds.longValue() / unit.seconds());
            return;
        }
        BigDecimal size = BigDecimal.valueOf(unit.seconds());
        BigDecimal units = seconds.divide(size, 6, RoundingMode.DOWN);
        if (units.multiply(size).compareTo(seconds) == 0) {
            out.decimal(name, Field.plain(units));
        } else {
            out.text(name, "PT" + seconds.toPlainString() + "S");
        }
    }
}
