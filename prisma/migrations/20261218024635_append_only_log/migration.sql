CREATE FUNCTION refuse_log_edit() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'The change log is append-only: % on % is refused', TG_OP, TG_TABLE_NAME;
END
$$;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON "LogEntry"
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_log_edit();

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON "LogChange"
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_log_edit();
