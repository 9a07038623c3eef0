asyncapi: 3.0.0
info:
  title: Replan
  version: "1"
  description: Events about a shop go in, and its revised schedules come out. Every record's key is the shop's id.
defaultContentType: application/json
servers:
  local: {host: "127.0.0.1:9092", protocol: kafka}
channels:
  events:
    address: shop-events
    messages:
      event:
        summary: A CloudEvent in structured mode. In binary mode its attributes are ce_ headers, and its data is the value.
        contentType: application/cloudevents+json
        payload: {$ref: event.json}
  schedules:
    address: shop-schedules
    description: >-
      Compacted. A revision may come twice, byte for byte the same. A schedule that the topic refuses even compressed
      comes as its head alone, with the route of the whole in ce_dataref. A closed shop's last record is a tombstone,
      with no value and no headers.
    bindings:
      kafka: {topicConfiguration: {cleanup.policy: [compact]}}
    messages:
      revised:
        headers:
          type: object
          required: [ce_specversion, ce_source, ce_id, ce_type, ce_subject, ce_time, content-type]
          properties:
            ce_specversion: {const: "1.0"}
            ce_source: {const: replan}
            ce_id: {type: string, description: "The shop, a slash, and the revision."}
            ce_type: {const: schedule.revised}
            ce_subject: {type: string}
            ce_time: {type: string, format: date-time}
            ce_dataref: {type: string}
            content-type: {const: application/json}
        payload: {$ref: schedule.json}
  rejected:
    address: shop-events-rejected
    messages:
      rejected:
        headers:
          type: object
          required: [ce_specversion, ce_source, ce_id, ce_type, ce_time, content-type]
          properties:
            ce_specversion: {const: "1.0"}
            ce_source: {const: replan}
            ce_id: {type: string}
            ce_type: {const: event.rejected}
            ce_subject: {type: string}
            ce_time: {type: string, format: date-time}
            content-type: {const: application/json}
        payload: {$ref: rejection.json}
operations:
  takeEvents: {action: receive, channel: {$ref: "#/channels/events"}}
  publishSchedules: {action: send, channel: {$ref: "#/channels/schedules"}}
  reportRejections: {action: send, channel: {$ref: "#/channels/rejected"}}
