-- A model's state is a whole record, written at its base version, and one patch for each later commit. A commit thus
-- inserts one small row. When the patches outgrow the whole record, a new whole record takes their place.
create table state_record (
    model_id bigint not null references model on delete cascade,
    version  bigint not null,
    bytes    bytea not null,
    primary key (model_id, version)
) with (
    -- Keeps a patch of a few kilobytes in its own row.
    toast_tuple_target = 8160,
    autovacuum_vacuum_scale_factor = 0.05,
    autovacuum_vacuum_threshold = 2000,
    autovacuum_analyze_threshold = 100000,
    vacuum_truncate = false,
    toast.autovacuum_vacuum_scale_factor = 0.05,
    toast.vacuum_truncate = false
);
-- Coefficients hardly compress, and trying would slow the commit.
alter table state_record alter column bytes set storage external;

insert into state_record (model_id, version, bytes)
select id, version, (select string_agg(bytes, '' order by page) from state_page where model_id = model.id)
from model where exists (select from state_page where model_id = model.id);
drop table state_page;

alter table model add column base_version bigint;
update model set base_version = version;
alter table model alter column base_version set not null;

-- Features can change, so a snapshot needs the definition that its state belongs to. A named snapshot holds a copy of
-- the state. An automatic one only refers to the model's records, from its base version to its own.
alter table snapshot
    add column definition text,
    add column base_version bigint,
    alter column state drop not null,
    add check ((state is null) <> (base_version is null));
update snapshot set definition = (select definition from model where id = model_id);
alter table snapshot alter column definition set not null;

-- Commits one patch, with its idempotency keys, to each of several models, and returns the ids of those that took it.
-- A model is passed over if it is locked, or no longer has the stamp that its patch was made for. As a function it is
-- planned once for each session, even through a pooler that cannot keep prepared statements.
create function append_patches(
    ids bigint[], old_stamps bigint[], new_stamps bigint[], versions bigint[], row_counts bigint[], patches bytea[],
    key_model_ids bigint[], keys text[], digests text[], receipts text[], key_lifetime_ms bigint
) returns setof bigint language plpgsql
-- The plans outlive the time when the tables were small.
set enable_seqscan = off
as $$
begin
    for i in 1 .. cardinality(ids) loop
        perform from model where id = ids[i] and stamp = old_stamps[i] for no key update skip locked;
        continue when not found;
        update model
        set version = versions[i], observations = row_counts[i], stamp = new_stamps[i], updated_at = now()
        where id = ids[i];
        insert into state_record (model_id, version, bytes) values (ids[i], versions[i], patches[i]);
        for k in 1 .. cardinality(keys) loop
            continue when key_model_ids[k] <> ids[i];
            insert into idempotency_key (model_id, key, digest, receipt, expires_at)
            values (ids[i], keys[k], digests[k], receipts[k], now() + key_lifetime_ms * interval '1 millisecond')
            on conflict (model_id, key) do update
            set digest = excluded.digest, receipt = excluded.receipt, expires_at = excluded.expires_at;
        end loop;
        return next ids[i];
    end loop;
end
$$;
