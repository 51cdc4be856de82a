BEGIN TRANSACTION;
CREATE TABLE kicad_parts ("id" TEXT NOT NULL, "symbol" TEXT NOT NULL, "footprint" TEXT NOT NULL, "description" TEXT NOT NULL, "keywords" TEXT NOT NULL, "part" TEXT NOT NULL, "datasheet" TEXT NOT NULL, "manufacturer" TEXT NOT NULL, "package" TEXT NOT NULL, "needs_review" TEXT NOT NULL, "corrected" TEXT NOT NULL, "overcharge_delay_typ" TEXT NOT NULL, "on_resistance_max" TEXT NOT NULL, "forward_voltage_max" TEXT NOT NULL, PRIMARY KEY (id));
INSERT INTO "kicad_parts" VALUES('XY100A','Battery_Management:AP9101CK6','Package_TO_SOT_SMD:SOT-23-6','Battery protector; SOT-23-6; xy.pdf','XY100A Battery protector','XY100A','xy.pdf','','SOT-23-6','','','','60 mΩ','');
INSERT INTO "kicad_parts" VALUES('XY200A','chipx_symbols:Pins8-ed1de077b8','Package_SO:MSOP-8_3x3mm_P0.65mm','Battery protector; MSOP-8; xy.pdf','XY200A Battery protector','XY200A','xy.pdf','','MSOP-8','','','1 s','','');
INSERT INTO "kicad_parts" VALUES('XD10','chipx_symbols:Pins2-6f19a7586c','','Diode; SOD-123; xy.pdf','XD10 Diode','XD10','xy.pdf','','SOD-123','','','','','1 V');
INSERT INTO "kicad_parts" VALUES('XM23','chipx_symbols:Pins3-f8fc1fbd39','Package_TO_SOT_SMD:SOT-23','MOSFET; SOT-23; xy.pdf','XM23 MOSFET','XM23','xy.pdf','','SOT-23','','','','50 mΩ','');
COMMIT;
