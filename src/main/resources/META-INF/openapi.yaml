# Written by hand. OpenApiTest and RoutesIT hold it to the routes and to their real answers.
openapi: 3.1.0
info:
  title: Replan
  version: "1"
  description: Shops, their schedules and their history. Events can be posted here, or sent through Kafka.
  license: {name: Apache-2.0, identifier: Apache-2.0}
security:
  - token: []
  - session: []
paths:
  /api/session:
    get:
      operationId: getSession
      summary: Who is signed in, and how to sign in
      security: []
      responses:
        "200":
          description: The caller
          content: {application/json: {schema: {$ref: "#/components/schemas/Session"}}}
        default: {$ref: "#/components/responses/Error"}
    post:
      operationId: signIn
      summary: Signs a browser in with a token
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [token], properties: {token: {type: string}}}
      responses:
        "200":
          description: The caller, and a cookie
          content: {application/json: {schema: {$ref: "#/components/schemas/Session"}}}
        default: {$ref: "#/components/responses/Error"}
    delete:
      operationId: signOut
      summary: Signs a browser out
      security: []
      responses:
        "200":
          description: The cookies are cleared
          content: {application/json: {schema: {$ref: "#/components/schemas/Session"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/session/login:
    get:
      operationId: login
      summary: Signs a browser in with the OpenID Connect provider
      security: []
      responses:
        "302":
          description: To the provider
        default: {$ref: "#/components/responses/Error"}
  /api/session/callback:
    get:
      operationId: loginCallback
      summary: Where the provider sends the browser back
      security: []
      responses:
        "303":
          description: To the board
        default: {$ref: "#/components/responses/Error"}
  /api/shops:
    get:
      operationId: listShops
      summary: The shops that the caller may read
      responses:
        "200":
          description: Each shop with its health
          content: {application/json: {schema: {$ref: "#/components/schemas/Shops"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}:
    parameters: [{$ref: "#/components/parameters/shop"}]
    get:
      operationId: getShop
      summary: A shop's state
      parameters:
        - {$ref: "#/components/parameters/revision"}
        - {$ref: "#/components/parameters/at"}
        - {$ref: "#/components/parameters/asOf"}
      responses:
        "200":
          description: A document that replan solve accepts
          content: {application/json: {schema: {$ref: "#/components/schemas/Shop"}}}
        default: {$ref: "#/components/responses/Error"}
    delete:
      operationId: eraseShop
      summary: Erases a closed shop with its history, and frees its id
      responses:
        "204":
          description: Erased
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/schedule:
    parameters: [{$ref: "#/components/parameters/shop"}]
    get:
      operationId: getSchedule
      summary: The latest schedule, or an earlier one
      parameters:
        - {$ref: "#/components/parameters/revision"}
        - {$ref: "#/components/parameters/at"}
        - {$ref: "#/components/parameters/asOf"}
      responses:
        "200":
          description: The schedule as published
          content: {application/json: {schema: {$ref: "#/components/schemas/Schedule"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/updates:
    parameters: [{$ref: "#/components/parameters/shop"}]
    get:
      operationId: watchShop
      summary: Tells of each new revision
      responses:
        "200":
          description: Events named revision and ping
          content: {text/event-stream: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/working-time:
    parameters: [{$ref: "#/components/parameters/shop"}]
    get:
      operationId: getWorkingTime
      summary: Each machine's off-shift time and downtime
      parameters:
        - {$ref: "#/components/parameters/revision"}
        - {$ref: "#/components/parameters/at"}
        - {$ref: "#/components/parameters/asOf"}
        - {name: from, in: query, schema: {type: string}, description: "An instant. Default: the schedule's first."}
        - {name: until, in: query, schema: {type: string}, description: "An instant. Default: the schedule's last."}
      responses:
        "200":
          description: The closed stretches in the window
          content: {application/json: {schema: {$ref: "#/components/schemas/WorkingTime"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/dispatch-list:
    parameters: [{$ref: "#/components/parameters/shop"}]
    get:
      operationId: getDispatchList
      summary: The work still to do
      parameters:
        - {$ref: "#/components/parameters/revision"}
        - {$ref: "#/components/parameters/at"}
        - {$ref: "#/components/parameters/asOf"}
        - {name: machine, in: query, schema: {type: string}, description: "Default: every machine in turn."}
      responses:
        "200":
          description: A row for each task
          content: {text/csv: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/revisions:
    parameters: [{$ref: "#/components/parameters/shop"}]
    get:
      operationId: listRevisions
      summary: The history
      parameters:
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/after"}
        - {$ref: "#/components/parameters/before"}
        - {$ref: "#/components/parameters/sort"}
      responses:
        "200":
          description: A page
          content: {application/json: {schema: {$ref: "#/components/schemas/Revisions"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/revisions/{n}:
    parameters: [{$ref: "#/components/parameters/shop"}]
    get:
      operationId: getRevision
      summary: One schedule
      parameters:
        - {name: "n", in: path, required: true, schema: {type: integer, format: int64, minimum: 1}}
      responses:
        "200":
          description: The schedule, byte for byte as published
          content: {application/json: {schema: {$ref: "#/components/schemas/Schedule"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/events:
    parameters: [{$ref: "#/components/parameters/shop"}]
    get:
      operationId: listEvents
      summary: The event log
      parameters:
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/after"}
        - {$ref: "#/components/parameters/before"}
        - {$ref: "#/components/parameters/sort"}
        - {name: outcome, in: query, schema: {type: string, enum: [applied, rejected, waiting]}, description: "Only those with this outcome."}
        - {name: revision, in: query, schema: {type: integer, format: int64, minimum: 1}, description: "Only the causes of this revision."}
        - {name: source, in: query, schema: {type: string}, description: "Only those with this source."}
        - {name: id, in: query, schema: {type: string}, description: "Only those with this id."}
        - {name: type, in: query, schema: {type: string}, description: "Only those with this type."}
        - {name: order, in: query, schema: {type: string}, description: "Only those with this order."}
      responses:
        "200":
          description: A page
          content: {application/json: {schema: {$ref: "#/components/schemas/Events"}}}
        default: {$ref: "#/components/responses/Error"}
    post:
      operationId: postEvents
      summary: Puts events on the topic
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/PostedEvents"}
      responses:
        "202":
          description: Kafka has them all
          content: {application/json: {schema: {$ref: "#/components/schemas/Accepted"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/diff:
    parameters: [{$ref: "#/components/parameters/shop"}]
    get:
      operationId: getDiff
      summary: What changed between two revisions, and why
      parameters:
        - {name: from, in: query, schema: {type: integer, format: int64, minimum: 1}, description: "Default: the revision before to."}
        - {name: to, in: query, schema: {type: integer, format: int64, minimum: 1}, description: "Default: the latest revision."}
      responses:
        "200":
          description: The changed tasks and the causes
          content: {application/json: {schema: {$ref: "#/components/schemas/Diff"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/moves:
    parameters: [{$ref: "#/components/parameters/shop"}]
    get:
      operationId: listMoves
      summary: Every time an order moved, and why
      parameters:
        - {name: order, in: query, required: true, schema: {type: string}, description: "The order's id."}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/after"}
        - {$ref: "#/components/parameters/before"}
        - {$ref: "#/components/parameters/sort"}
      responses:
        "200":
          description: A page, of at most 50
          content: {application/json: {schema: {$ref: "#/components/schemas/Moves"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/actuals:
    parameters: [{$ref: "#/components/parameters/shop"}]
    get:
      operationId: getActuals
      summary: Planned against actual
      parameters:
        - {$ref: "#/components/parameters/revision"}
        - {$ref: "#/components/parameters/at"}
        - {$ref: "#/components/parameters/asOf"}
        - {name: order, in: query, schema: {type: string}, description: "Only this order."}
      responses:
        "200":
          description: Each planned task with what was reported
          content: {application/json: {schema: {$ref: "#/components/schemas/Actuals"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/audit:
    parameters: [{$ref: "#/components/parameters/shop"}]
    get:
      operationId: exportHistory
      summary: The whole history, for replan verify
      responses:
        "200":
          description: One record a line
          content: {application/x-ndjson: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/what-if:
    parameters: [{$ref: "#/components/parameters/shop"}]
    post:
      operationId: whatIf
      summary: The schedule that events would give; stores nothing
      parameters:
        - {name: timeBudget, in: query, schema: {type: string}, description: "ISO 8601, at most PT10S. Default: the shop's own."}
        - {name: workingTime, in: query, schema: {type: boolean}, description: "With true, the answer has the working time after the events."}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/PostedEvents"}
      responses:
        "200":
          description: The preview
          content: {application/json: {schema: {$ref: "#/components/schemas/WhatIf"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/promise:
    parameters: [{$ref: "#/components/parameters/shop"}]
    post:
      operationId: promise
      summary: When a new order could end; stores nothing
      parameters:
        - {name: timeBudget, in: query, schema: {type: string}, description: "For all its searches. ISO 8601, at most PT10S. Default: three times the shop's own."}
        - {name: time, in: query, schema: {type: string}, description: "When the order would arrive. Default: the shop's clock."}
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, description: "An order, as order.arrived carries it."}
      responses:
        "200":
          description: The dates
          content: {application/json: {schema: {$ref: "#/components/schemas/Promise"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/risk:
    parameters: [{$ref: "#/components/parameters/shop"}]
    get:
      operationId: getRisk
      summary: Each order's chance of being on time, and its P50 and P90 end
      parameters:
        - {$ref: "#/components/parameters/revision"}
        - {$ref: "#/components/parameters/at"}
        - {$ref: "#/components/parameters/asOf"}
        - {name: runs, in: query, schema: {type: integer, minimum: 1, maximum: 10000}, description: "How many replays. Default: 1000."}
        - {name: seed, in: query, schema: {type: integer, format: int64, minimum: 0}, description: "Default: 1."}
        - {name: variation, in: query, schema: {type: number, minimum: 0, maximum: 1}, description: "The standard deviation of a duration, as a share of it, where the shop has too few actuals. Default: 0.15."}
        - {name: source, in: query, schema: {type: string, enum: [actuals, parameter]}, description: "With parameter, the actuals are not used."}
      responses:
        "200":
          description: The figures
          content: {application/json: {schema: {$ref: "#/components/schemas/Risk"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/closed-orders:
    parameters: [{$ref: "#/components/parameters/shop"}]
    get:
      operationId: findClosedOrders
      summary: Finished and cancelled orders
      parameters:
        - {name: search, in: query, schema: {type: string}, description: "A part of the id, in any case."}
      responses:
        "200":
          description: At most 50, the highest ids first
          content: {application/json: {schema: {$ref: "#/components/schemas/ClosedOrders"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/shops/{shop}/upload:
    parameters: [{$ref: "#/components/parameters/shop"}]
    post:
      operationId: previewFiles
      summary: Reads a workbook or CSV files; stores nothing
      parameters:
        - {name: encoding, in: query, schema: {type: string}, description: "As --encoding of replan solve."}
        - {name: date-order, in: query, schema: {type: string}, description: "As --date-order of replan solve."}
        - {name: decimal, in: query, schema: {type: string}, description: "As --decimal of replan solve."}
        - {name: format, in: query, schema: {type: string}, description: "As --format of replan solve."}
        - {name: start, in: query, schema: {type: string}, description: "As --start of replan solve."}
        - {name: time-unit, in: query, schema: {type: string}, description: "As --time-unit of replan solve."}
        - {name: time-zone, in: query, schema: {type: string}, description: "As --time-zone of replan solve."}
        - {name: due-time, in: query, schema: {type: string}, description: "As --due-time of replan solve."}
        - {name: missing, in: query, schema: {type: string, enum: [keep, cancel, complete]}, description: "For a shop that exists: what becomes of open orders that the files do not list."}
        - {name: objective, in: query, schema: {type: string}, description: "As --objective of replan solve."}
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [file]
              properties:
                file: {type: array, items: {type: string, format: binary}}
                mapping: {type: string, format: binary, description: "The JSON that --mapping of replan solve reads."}
      responses:
        "200":
          description: A new shop and its first plan, or what the files would change in one that exists
          content: {application/json: {schema: {$ref: "#/components/schemas/Upload"}}}
        default: {$ref: "#/components/responses/Error"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: An API token or an access token of the OpenID Connect provider.}
    session: {type: apiKey, in: cookie, name: replan_session}
  responses:
    Error:
      description: Why the request was not served. Try 429 and 503 again.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
  parameters:
    shop: {name: shop, in: path, required: true, schema: {type: string}}
    revision: {name: revision, in: query, schema: {type: integer, format: int64, minimum: 1}, description: "That revision."}
    at: {name: at, in: query, schema: {type: string}, description: "The last revision published by this instant; without an offset, in the shop's time zone."}
    asOf: {name: asOf, in: query, schema: {type: string}, description: "The last revision by this instant on the shop's clock."}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000}, description: "Entries on a page."}
    after: {name: after, in: query, schema: {type: integer, format: int64}, description: "A revision or position, not included."}
    before: {name: before, in: query, schema: {type: integer, format: int64}, description: "A revision or position, not included."}
    sort: {name: sort, in: query, schema: {type: string, enum: [oldest, newest]}, description: "Which come first."}
  schemas:
    Error:
      type: object
      required: [status, error]
      properties:
        status: {type: integer}
        error: {type: string}
        faults: {type: array, items: {$ref: "#/components/schemas/Fault"}}
        columns: {$ref: "#/components/schemas/Columns"}
    Fault:
      type: object
      required: [place, message]
      properties:
        place: {type: string}
        message: {type: string}
    Session:
      type: object
      required: [signedIn, methods, grants]
      properties:
        signedIn: {type: boolean}
        name: {type: string}
        methods: {type: array, items: {type: string, enum: [token, oidc]}}
        grants: {type: array, items: {$ref: "#/components/schemas/Grant"}}
    Grant:
      type: object
      required: [role, shop]
      properties:
        role: {type: string, enum: [read, dispatch, admin]}
        shop: {type: string}
    Shops:
      type: object
      required: [shops]
      properties:
        shops: {type: array, items: {$ref: "#/components/schemas/ShopSummary"}}
    ShopSummary:
      type: object
      required: [id, timeZone, timeUnit, revision, asOf, publishedAt, objective, machines, orders, tasks, late, blocked, warnings, waitingEvents, health, role]
      properties:
        id: {type: string}
        name: {type: string}
        timeZone: {type: string}
        timeUnit: {type: string}
        revision: {type: integer, format: int64}
        asOf: {type: string, format: date-time}
        publishedAt: {type: string, format: date-time}
        objective: {$ref: "#/components/schemas/Objective"}
        machines: {type: integer}
        orders: {type: integer}
        tasks: {type: integer}
        late: {type: integer}
        blocked: {type: integer}
        warnings: {type: integer}
        closed: {const: true, description: Only once the shop is closed.}
        waitingEvents: {type: integer}
        health: {type: string, enum: [blocked, late, warning, ok]}
        role: {type: string, enum: [read, dispatch, admin]}
    Shop:
      type: object
      description: The contract's shop. Its JSON Schema has every field.
      additionalProperties: true
      required: [start, timeUnit, timeZone]
      properties:
        start: {type: string, format: date-time}
        timeUnit: {type: string}
        timeZone: {type: string}
        machines: {type: array, items: {type: object}}
        orders: {type: array, items: {type: object}}
    Schedule:
      type: object
      description: The contract's schedule. Its JSON Schema has every field.
      additionalProperties: true
      required: [shop, revision, asOf, objective, tasks]
      properties:
        shop: {type: string}
        revision: {type: integer, format: int64}
        asOf: {type: string, format: date-time}
        objective: {$ref: "#/components/schemas/Objective"}
        tasks: {type: array, items: {$ref: "#/components/schemas/Task"}}
        chain: {$ref: "#/components/schemas/Link"}
    Task:
      type: object
      additionalProperties: true
      required: [order, operation, batch, quantity, state, start, end]
      properties:
        order: {type: string}
        operation: {type: string}
        batch: {type: integer}
        quantity: {type: integer}
        machine: {type: string}
        state: {type: string, enum: [planned, running, done]}
        setupStart: {type: string, format: date-time}
        setupEnd: {type: string, format: date-time}
        start: {type: string, format: date-time}
        end: {type: string, format: date-time}
        pinned: {type: boolean}
    Objective:
      type: object
      required: [name, value, lowerBound, optimal]
      properties:
        name: {type: string, enum: [makespan, total-tardiness, total-completion]}
        value: {type: number}
        lowerBound: {type: number}
        optimal: {type: boolean}
    Link:
      type: object
      required: [position, hash]
      properties:
        position: {type: integer, format: int64}
        hash: {type: string}
    WorkingTime:
      type: object
      required: [from, until, machines]
      properties:
        from: {type: string, format: date-time}
        until: {type: string, format: date-time}
        machines: {type: array, items: {$ref: "#/components/schemas/MachineTime"}}
        calendars: {type: array, items: {$ref: "#/components/schemas/CalendarTime"}}
    CalendarTime:
      type: object
      required: [id, closed]
      properties:
        id: {type: string}
        closed: {type: array, items: {$ref: "#/components/schemas/Stretch"}}
    MachineTime:
      type: object
      required: [id, closed, downtime]
      properties:
        id: {type: string}
        closed: {type: array, items: {$ref: "#/components/schemas/Stretch"}}
        downtime: {type: array, items: {$ref: "#/components/schemas/Stretch"}}
    Stretch:
      type: object
      required: [from]
      properties:
        from: {type: string, format: date-time}
        until: {type: string, format: date-time}
        reason: {type: string}
    Revisions:
      type: object
      required: [revisions]
      properties:
        revisions: {type: array, items: {$ref: "#/components/schemas/Revision"}}
        next: {type: string}
    Revision:
      type: object
      required: [revision, asOf, publishedAt, version, chain, objective, solver, changes, machines, orders, tasks, late, blocked, warnings, causeCount, causes]
      properties:
        revision: {type: integer, format: int64}
        asOf: {type: string, format: date-time}
        publishedAt: {type: string, format: date-time}
        version: {type: string}
        chain: {$ref: "#/components/schemas/Link"}
        objective: {$ref: "#/components/schemas/Objective"}
        solver: {$ref: "#/components/schemas/Solver"}
        changes: {$ref: "#/components/schemas/ChangeCounts"}
        machines: {type: integer}
        orders: {type: integer}
        tasks: {type: integer}
        late: {type: integer}
        blocked: {type: integer}
        warnings: {type: integer}
        closed: {const: true, description: Only once the shop is closed.}
        tickAfter: {type: string, format: date-time, description: "With a wall clock: the plan stands until then."}
        causeCount: {type: integer}
        causes: {type: array, items: {$ref: "#/components/schemas/Cause"}}
    Solver:
      type: object
      required: [name, warmStart, millis, seed]
      properties:
        name: {type: string}
        warmStart: {type: boolean}
        millis: {type: integer, format: int64}
        seed: {type: integer, format: int64}
    ChangeCounts:
      type: object
      required: [added, removed, moved, shifted]
      properties:
        added: {type: integer}
        removed: {type: integer}
        moved: {type: integer}
        shifted: {type: integer}
    Cause:
      type: object
      required: [source, id, type, time, text, revision]
      properties:
        source: {type: string}
        id: {type: string}
        type: {type: string}
        time: {type: string, format: date-time}
        text: {type: string}
        revision: {type: integer, format: int64}
    Events:
      type: object
      required: [events]
      properties:
        events: {type: array, items: {$ref: "#/components/schemas/LoggedEvent"}}
        next: {type: string}
    LoggedEvent:
      type: object
      required: [position, hash, receivedAt, outcome]
      properties:
        position: {type: integer, format: int64}
        hash: {type: string}
        receivedAt: {type: string, format: date-time}
        postedBy: {type: string}
        outcome: {type: string, enum: [applied, rejected, waiting]}
        until: {type: string, format: date-time, description: "How long it waits for its order, on the shop's clock."}
        retracts: {$ref: "#/components/schemas/LinkedEvent"}
        retractedBy: {$ref: "#/components/schemas/LinkedEvent"}
        revision: {type: integer, format: int64}
        reason: {type: string}
        text: {type: string}
        event: {$ref: "#/components/schemas/Event"}
        originalHash: {type: string}
        original: {type: string}
    LinkedEvent:
      type: object
      required: [source, id, type, time, text, revision]
      properties:
        source: {type: string}
        id: {type: string}
        type: {type: string}
        time: {type: string, format: date-time}
        text: {type: string}
        revision: {type: integer, format: int64}
        postedBy: {type: string}
    Event:
      type: object
      description: A CloudEvent. Only what-if lets source and id be left out.
      additionalProperties: true
      required: [type]
      properties:
        specversion: {type: string, enum: ["1.0"]}
        source: {type: string}
        id: {type: string}
        type: {type: string}
        subject: {type: string}
        time: {type: string, format: date-time}
        data: {description: As the contract gives it for the type.}
    PostedEvents:
      oneOf:
        - {$ref: "#/components/schemas/Event"}
        - {type: array, minItems: 1, maxItems: 10000, items: {$ref: "#/components/schemas/Event"}}
    Accepted:
      type: object
      required: [accepted]
      properties:
        accepted: {type: array, items: {$ref: "#/components/schemas/EventName"}}
    EventName:
      type: object
      required: [source, id]
      properties:
        source: {type: string}
        id: {type: string}
    Diff:
      type: object
      required: [from, to, objective, causeCount, causes, added, removed, moved, shifted]
      properties:
        from: {type: integer, format: int64}
        to: {type: integer, format: int64}
        blockedOrders: {$ref: "#/components/schemas/BlockedOrders"}
        objective: {$ref: "#/components/schemas/ObjectiveChange"}
        causeCount: {type: integer, format: int64}
        causes: {type: array, items: {$ref: "#/components/schemas/Cause"}}
        added: {type: array, items: {$ref: "#/components/schemas/Change"}}
        removed: {type: array, items: {$ref: "#/components/schemas/Change"}}
        moved: {type: array, items: {$ref: "#/components/schemas/Change"}}
        shifted: {type: array, items: {$ref: "#/components/schemas/Change"}}
    ObjectiveChange:
      type: object
      required: [before, after]
      properties:
        before: {$ref: "#/components/schemas/Objective"}
        after: {$ref: "#/components/schemas/Objective"}
    Change:
      type: object
      required: [order, operation, batch]
      properties:
        order: {type: string}
        operation: {type: string}
        batch: {type: integer}
        before: {$ref: "#/components/schemas/Task"}
        after: {$ref: "#/components/schemas/Task"}
    Moves:
      type: object
      required: [order, moves]
      properties:
        order: {type: string}
        moves: {type: array, items: {$ref: "#/components/schemas/Move"}}
        next: {type: string}
    Move:
      type: object
      required: [revision, asOf, publishedAt, causeCount, causes, end, added, removed, moved, shifted]
      properties:
        revision: {type: integer, format: int64}
        asOf: {type: string, format: date-time}
        publishedAt: {type: string, format: date-time}
        causeCount: {type: integer}
        causes: {type: array, items: {$ref: "#/components/schemas/Cause"}}
        end: {$ref: "#/components/schemas/EndChange"}
        added: {type: array, items: {$ref: "#/components/schemas/Change"}}
        removed: {type: array, items: {$ref: "#/components/schemas/Change"}}
        moved: {type: array, items: {$ref: "#/components/schemas/Change"}}
        shifted: {type: array, items: {$ref: "#/components/schemas/Change"}}
    EndChange:
      type: object
      properties:
        before: {type: string, format: date-time}
        after: {type: string, format: date-time}
    Actuals:
      type: object
      required: [revision, timeUnit, tasks]
      properties:
        revision: {type: integer, format: int64}
        timeUnit: {type: string}
        tasks: {type: array, items: {$ref: "#/components/schemas/ActualTask"}}
    ActualTask:
      type: object
      required: [order, operation, batch, planned]
      properties:
        order: {type: string}
        operation: {type: string}
        batch: {type: integer}
        planned: {$ref: "#/components/schemas/Work"}
        actual: {$ref: "#/components/schemas/Work"}
        startDelay: {type: number}
        endDelay: {type: number}
    Work:
      type: object
      properties:
        machine: {type: string}
        start: {type: string, format: date-time}
        end: {type: string, format: date-time}
        good: {type: integer}
        scrap: {type: integer}
    WhatIf:
      type: object
      required: [base, objectiveBefore, rejected, becomeLate, noLongerLate, becomeBlocked, schedule, state]
      properties:
        base: {type: integer, format: int64}
        objectiveBefore: {$ref: "#/components/schemas/Objective"}
        rejected: {type: array, items: {$ref: "#/components/schemas/Rejection"}}
        becomeLate: {type: array, items: {$ref: "#/components/schemas/LateOrder"}}
        waiting: {type: array, items: {type: integer}, description: "The indexes of the events that would wait for an order."}
        noLongerLate: {type: array, items: {type: string}}
        becomeBlocked: {type: array, items: {type: string}}
        blockedOrders: {$ref: "#/components/schemas/BlockedOrders"}
        later: {type: array, items: {$ref: "#/components/schemas/LaterOrder"}}
        brokenPins: {type: array, items: {$ref: "#/components/schemas/TaskName"}}
        asOfBefore: {type: string, format: date-time}
        workingTime: {$ref: "#/components/schemas/WorkingTime"}
        schedule: {$ref: "#/components/schemas/Schedule"}
        state: {$ref: "#/components/schemas/Shop"}
    Rejection:
      type: object
      required: [index, reason]
      properties:
        index: {type: integer}
        reason: {type: string}
    LateOrder:
      type: object
      required: [id, end, tardiness]
      properties:
        id: {type: string}
        end: {type: string, format: date-time}
        tardiness: {type: number}
    Upload:
      type: object
      required: [exists, notes, document, state, schedule]
      properties:
        exists: {type: boolean}
        notes: {type: array, items: {type: string}}
        document: {type: object}
        columns: {$ref: "#/components/schemas/Columns"}
        sync: {$ref: "#/components/schemas/Sync"}
        base: {type: integer, format: int64}
        objectiveBefore: {$ref: "#/components/schemas/Objective"}
        rejected: {type: array, items: {$ref: "#/components/schemas/Rejection"}}
        waiting: {type: array, items: {type: integer}}
        becomeLate: {type: array, items: {$ref: "#/components/schemas/LateOrder"}}
        noLongerLate: {type: array, items: {type: string}}
        becomeBlocked: {type: array, items: {type: string}}
        blockedOrders: {$ref: "#/components/schemas/BlockedOrders"}
        later: {type: array, items: {$ref: "#/components/schemas/LaterOrder"}}
        brokenPins: {type: array, items: {$ref: "#/components/schemas/TaskName"}}
        asOfBefore: {type: string, format: date-time}
        workingTime: {$ref: "#/components/schemas/WorkingTime"}
        state: {$ref: "#/components/schemas/Shop"}
        schedule: {$ref: "#/components/schemas/Schedule"}
    BlockedOrders:
      type: object
      required: [before, after]
      properties:
        before: {type: integer, format: int64}
        after: {type: integer, format: int64}
    LaterOrder:
      type: object
      required: [id, end, tardiness, by]
      properties:
        id: {type: string}
        end: {type: string, format: date-time}
        tardiness: {type: number}
        by: {type: number}
    TaskName:
      type: object
      required: [order, operation]
      properties:
        order: {type: string}
        operation: {type: string}
        batch: {type: integer, format: int64}
    Columns:
      type: object
      required: [headings, missing, choices]
      properties:
        headings: {type: array, items: {$ref: "#/components/schemas/Heading"}}
        missing: {type: array, items: {type: string}}
        choices: {type: array, items: {type: string}}
    Heading:
      type: object
      required: [heading, column, likely, values]
      properties:
        heading: {type: string}
        column: {type: string}
        likely: {type: array, items: {type: string}}
        values: {type: array, items: {type: string}}
    Sync:
      type: object
      required: [new, changed, missing, finished, cancelled, held, closed, done, machines, events]
      properties:
        new: {type: array, items: {type: string}}
        changed: {type: array, items: {$ref: "#/components/schemas/ChangedOrder"}}
        missing: {type: array, items: {type: string}}
        finished: {type: array, items: {type: string}}
        cancelled: {type: array, items: {type: string}}
        held: {type: array, items: {type: string}}
        closed: {type: array, items: {type: string}}
        done: {type: array, items: {$ref: "#/components/schemas/TaskName"}}
        machines: {type: array, items: {type: string}}
        events: {type: array, items: {type: object}}
    ChangedOrder:
      type: object
      required: [id, fields]
      properties:
        id: {type: string}
        fields: {type: array, items: {$ref: "#/components/schemas/ChangedField"}}
    ChangedField:
      type: object
      required: [field]
      properties:
        field: {type: string}
        before: {}
        after: {}
    Promise:
      type: object
      required: [base, order, asOf, timeUnit]
      properties:
        base: {type: integer, format: int64}
        order: {type: string}
        asOf: {type: string, format: date-time}
        timeUnit: {type: string}
        earliest: {$ref: "#/components/schemas/Offer"}
        harmless: {$ref: "#/components/schemas/Offer"}
        blocked: {type: string, description: "Why the order cannot be planned."}
    Offer:
      type: object
      required: [end, tardiness, blocks, harms, tasks]
      properties:
        end: {type: string, format: date-time}
        tardiness: {type: number}
        blocks: {type: array, items: {type: string}}
        harms: {type: array, items: {$ref: "#/components/schemas/LaterOrder"}}
        tasks: {type: array, items: {$ref: "#/components/schemas/OfferedTask"}}
    OfferedTask:
      type: object
      required: [order, operation, batch, start, end]
      properties:
        order: {type: string}
        operation: {type: string}
        batch: {type: integer, format: int64}
        machine: {type: string}
        start: {type: string, format: date-time}
        end: {type: string, format: date-time}
    Risk:
      type: object
      required: [revision, runs, seed, variation, blocked, orders]
      properties:
        revision: {type: integer, format: int64}
        runs: {type: integer, format: int64}
        seed: {type: integer, format: int64}
        variation: {$ref: "#/components/schemas/Variation"}
        blocked: {type: array, items: {type: string}}
        orders: {type: array, items: {$ref: "#/components/schemas/OrderRisk"}}
    Variation:
      type: object
      required: [source, samples, mean, spread]
      properties:
        source: {type: string, enum: [actuals, parameter]}
        samples: {type: integer, format: int64}
        mean: {type: number}
        spread: {type: number}
    OrderRisk:
      type: object
      required: [id, end, p50, p90]
      properties:
        id: {type: string}
        end: {type: string, format: date-time}
        onTime: {type: number}
        p50: {type: string, format: date-time}
        p90: {type: string, format: date-time}
    ClosedOrders:
      type: object
      required: [orders, more]
      properties:
        orders: {type: array, items: {$ref: "#/components/schemas/ClosedOrder"}}
        more: {type: boolean}
    ClosedOrder:
      type: object
      required: [id, closure]
      properties:
        id: {type: string}
        closure: {type: string, enum: [finished, cancelled]}
        revision: {type: integer, format: int64}
        asOf: {type: string, format: date-time}
