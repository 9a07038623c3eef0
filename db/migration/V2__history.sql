-- Each shop's history: one hash chain, whose positions run over both tables. See docs/audit.md.

CREATE TABLE history_event (
    shop       text   NOT NULL,
    position   bigint NOT NULL CHECK (position > 0),
    hash       text   NOT NULL,
    -- The bytes that were hashed. The columns below repeat parts of them, for searching.
    record     bytea  NOT NULL,
    revision   bigint,          -- null where the event was refused
    source     text,            -- null, like those below, where the record was no event
    id         text,
    type       text,
    event_time bigint,          -- epoch seconds
    order_id   text,
    headline   text,
    PRIMARY KEY (shop, position)
);
CREATE INDEX history_event_by_revision ON history_event (shop, revision, position);
CREATE INDEX history_event_by_id ON history_event (shop, id);
CREATE INDEX history_event_by_order ON history_event (shop, order_id, position) WHERE order_id IS NOT NULL;

CREATE TABLE history_revision (
    shop           text        NOT NULL,
    revision       bigint      NOT NULL CHECK (revision > 0),
    position       bigint      NOT NULL,
    hash           text        NOT NULL,
    -- The bytes that were hashed are this opening, followed by the schedule.
    opening        bytea       NOT NULL,
    as_of          bigint      NOT NULL,   -- epoch seconds on the shop's clock
    published_at   timestamptz NOT NULL,
    summary        bytea       NOT NULL,   -- JSON, for lists
    orders_changed integer[]   NOT NULL,   -- hash codes of ids: narrows the search for an order's moves
    -- Zstandard frames. Their dictionaries are the documents of key_revision, whose own frames have none.
    key_revision   bigint      NOT NULL CHECK (key_revision <= revision),
    schedule       bytea       NOT NULL,
    state          bytea       NOT NULL,
    PRIMARY KEY (shop, revision),
    UNIQUE (shop, position)
);
ALTER TABLE history_revision ALTER schedule SET STORAGE EXTERNAL, ALTER state SET STORAGE EXTERNAL;
CREATE INDEX history_shops ON history_revision (shop) WHERE revision = 1;
CREATE INDEX history_revision_by_publication ON history_revision (shop, published_at, revision);
CREATE INDEX history_revision_by_clock ON history_revision (shop, as_of, revision);

CREATE FUNCTION refuse_to_rewrite_history() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '% is append-only: % is refused', TG_TABLE_NAME, TG_OP USING ERRCODE = 'restrict_violation';
END
$$;
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON history_event
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_to_rewrite_history();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON history_revision
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_to_rewrite_history();
