-- The seed for a .tbc.db sidecar.
PRAGMA page_size = 512;
CREATE TABLE capture (capture_id, system, field_width, field_height, white_16b_ire, black_16b_ire, blanking_16b_ire);
CREATE TABLE field_record (capture_id, field_id, is_first_field);
CREATE TABLE drop_outs (capture_id, field_id, field_line, startx, endx);
INSERT INTO capture VALUES (1, 'NTSC', 910, 263, 51200, 18048, 15360);
INSERT INTO field_record VALUES (1, 0, 1), (1, 1, 0);
INSERT INTO drop_outs VALUES (1, 0, 60, 300, 500);
