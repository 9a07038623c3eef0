# Alert rules for Prometheus. docs/operations.md describes the metrics.
groups:
  - name: replan
    rules:
      - alert: ReplanIsDown
        expr: absent(replan_consuming)
        for: 2m
        annotations:
          summary: No instance answers. Events wait on the topic for as long as it retains them.
      - alert: ReplanIsNotConsuming
        expr: replan_consuming == 0
        for: 2m
        annotations:
          summary: "{{ $labels.instance }} stores no events. Read its log, and run replan doctor."
      - alert: ReplanFallsBehindTheTopic
        expr: sum(replan_unread_records) > 50000
        for: 10m
        annotations:
          summary: Events come faster than they are stored. Add instances, or look at PostgreSQL.
      - alert: ReplanShopIsStuck
        expr: max by (shop) (replan_shop_oldest_waiting_seconds) > 120
        for: 1m
        annotations:
          summary: "An event of {{ $labels.shop }} has waited for {{ $value | humanizeDuration }}."
      - alert: ReplanIsNotPublishing
        expr: max by (kind) (replan_unpublished_age_seconds) > 60
        for: 1m
        annotations:
          summary: "Kafka has not taken a {{ $labels.kind }}. Check its topic, and the account's rights."
      - alert: ReplanMissedEvents
        expr: delta(replan_missed_records[1h]) > 0 or (replan_missed_records > 0 unless replan_missed_records offset 1h)
        annotations:
          summary: Kafka deleted events before they were stored. The log names their offsets.
      - alert: ReplanRejectsManyEvents
        expr: sum(rate(replan_events_total{outcome="rejected"}[15m])) > 0.1 * sum(rate(replan_events_total[15m]))
        for: 15m
        annotations:
          summary: Over a tenth of the events are rejected. The rejections topic has the reasons.
      - alert: ReplanSolverFailed
        expr: increase(replan_solver_failures_total[1h]) > 0
        annotations:
          summary: A solver failed, and the repaired plan stands. Please report the log's entry.
      - alert: ReplanCannotArchive
        expr: replan_archiving_failing == 1
        for: 3h
        annotations:
          summary: Old history stays in the database. Check the archives' folder.
