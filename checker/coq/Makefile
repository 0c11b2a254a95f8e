# Checks every proof, and builds hopump-verified. Needs Coq 8.16 and OCaml.

SOURCES := $(wildcard theories/*.v theories/*/*.v)
LOAD := -R theories Hopump

.PHONY: all proofs clean
.DELETE_ON_ERROR:

all: proofs hopump-verified

proofs: $(SOURCES:.v=.vo)

%.vo: %.v
	coqc -q -noglob $(LOAD) $<

build/verified.ml: driver/Extract.v theories/Main.vo theories/Checker/Report.vo | build
	cd build && coqc -q -noglob -Q ../theories Hopump -o Extract.vo ../$<

hopump-verified: driver/main.ml build/verified.ml
	cp $< build
	cd build && ocamlfind ocamlopt -package unix -linkpkg -w -a verified.mli verified.ml main.ml -o ../$@

build:
	mkdir $@

build/dependencies: $(SOURCES) | build
	coqdep $(LOAD) $^ > $@

clean:
	rm -rf build hopump-verified
	find theories \( -name '*.vo*' -o -name '.*.aux' \) -delete

ifneq ($(MAKECMDGOALS),clean)
include build/dependencies
endif
