-- Where a shop's history begins, once what came before is archived. See docs/retention.md.
create table history_checkpoint (
    shop     text primary key,
    position bigint not null, -- with hash, the link that the first record kept follows
    hash     text   not null,
    revision bigint not null  -- of that record, which is a key revision; 0 for a shop that has none
);

-- The revision in which an order closed. Those that 0.1.0 closed have none, and are never forgotten.
alter table closed_order add revision bigint;

-- Closed orders that the shop has forgotten, and that verifying the rest of its history still needs.
create table forgotten_order (
    shop     text   not null,
    revision bigint not null,
    id       text   not null,
    closure  text   not null,
    primary key (shop, revision, id)
);

-- Archiving and erasing say what they are about, for their own transaction. Nothing is ever updated.
create or replace function refuse_to_rewrite_history() returns trigger language plpgsql as $$
begin
    if tg_op = 'DELETE' and current_setting('replan.cuts_history', true) = 'on' then
        return null;
    end if;
    raise exception '% is append-only: % is refused', tg_table_name, tg_op using errcode = 'restrict_violation';
end
$$;
