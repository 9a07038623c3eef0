package io.replan.faults;

import io.replan.faults.Trap.Blow;
import io.replan.faults.Trap.Moment;

/** What can be done to a cluster. Those with a trap strike at one step of the loop. */
public enum Fault {
    KILL_BEFORE_STORING("insert into waiting_event", Moment.BEFORE_STATEMENT, Blow.KILL),
    KILL_BEFORE_ACKNOWLEDGING("insert into waiting_event", Moment.AFTER_COMMIT, Blow.KILL),
    KILL_AFTER_SOLVING("insert into shop", Moment.BEFORE_STATEMENT, Blow.KILL),
    KILL_BETWEEN_REVISION_AND_OUTBOX("insert into outbox", Moment.BEFORE_STATEMENT, Blow.KILL),
    KILL_BEFORE_PUBLISHING("insert into outbox", Moment.AFTER_COMMIT, Blow.KILL),
    KILL_AFTER_PUBLISHING("delete from outbox", Moment.BEFORE_STATEMENT, Blow.KILL),
    PAUSE_WITH_LOCKS("insert into outbox", Moment.BEFORE_STATEMENT, Blow.PAUSE),
    PAUSE_BEFORE_PUBLISHING("SCHEDULE", Moment.AT_COMMIT_OF_READ, Blow.PAUSE),
    CUT_INTAKE_COMMIT("insert into waiting_event", Moment.AT_COMMIT, Blow.CUT),
    CUT_INTAKE_ANSWER("insert into waiting_event", Moment.AFTER_COMMIT, Blow.CUT),
    CUT_WORKER_COMMIT("insert into outbox", Moment.AT_COMMIT, Blow.CUT),
    CUT_WORKER_ANSWER("insert into outbox", Moment.AFTER_COMMIT, Blow.CUT),
    CUT_RELAY_COMMIT("delete from outbox", Moment.AT_COMMIT, Blow.CUT),
    CUT_RELAY_ANSWER("delete from outbox", Moment.AFTER_COMMIT, Blow.CUT),
    CUT_ALL_CONNECTIONS,
    KILL_AT_RANDOM,
    SEND_AGAIN,
    WHOLE_TOPIC_AGAIN,
    FULL_DISK,
    DATABASE_AWAY,
    KAFKA_AWAY,
    POISON_EVENTS,
    DELETE_REJECTIONS_TOPIC,
    DELETE_SCHEDULES_TOPIC,
    DELETE_EVENTS_TOPIC,
    ROLLING_RESTART;

    private final String words;
    private final Moment moment;
    private final Blow blow;

    Fault() {
        this(null, null, null);
    }

    Fault(String words, Moment moment, Blow blow) {
        this.words = words;
        this.moment = moment;
        this.blow = blow;
    }

    Trap trap() {
        return new Trap(words, moment, blow);
    }
}
