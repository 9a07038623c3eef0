package io.replan.format;

import io.replan.schedule.Schedule;
import io.replan.schedule.Score;
import io.replan.schedule.Task;
import io.replan.shop.Unit;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** The contract's schedule document. */
public final class ScheduleJson {
    private ScheduleJson() {}

    /** One line of UTF-8. Equal schedules give equal bytes. */
    public static byte[] write(Schedule schedule) {
        return Json.write(json -> {
            Output out = new Output(json);
            out.object(null, schedule, new ScheduleWriter(out, schedule.unit())::schedule);
        });
    }

    /** Reads what {@link #write} wrote, to an equal schedule, passing over fields that it does not know. */
    public static Schedule read(byte[] document) {
        Field schedule = Field.trustedRoot(Json.parseStored(document));
        return schedule.finish(ScheduleReader.read(schedule));
    }

    /** Seconds in a shop's units, with decimals enough to give the same seconds back. */
    public static BigDecimal inUnits(long seconds, Unit unit) {
        return Field.plain(BigDecimal.valueOf(seconds)
                .divide(BigDecimal.valueOf(unit.seconds()), Score.DECIMALS, RoundingMode.HALF_UP));
    }

    /** One of the tasks of a document that {@link #write} wrote. */
    public static Task readTask(byte[] task) {
        Field root = Field.trustedRoot(Json.parseStored(task));
        return root.finish(ScheduleReader.task(root));
    }
}
