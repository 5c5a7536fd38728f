-- Enough for a new desk to take mail before anything is imported.

INSERT INTO status (name, position, closes, stock) VALUES
  ('New', 0, false, true),
  ('In Progress', 1, false, true),
  ('Waiting Customer', 2, false, true),
  ('Complete', 3, true, true);

INSERT INTO priority (name, position, stock) VALUES
  ('Low', 0, true), ('Medium', 1, true), ('High', 2, true), ('Critical', 3, true);

INSERT INTO company (name, internal, stock) VALUES ('Internal', true, true);
