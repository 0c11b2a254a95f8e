# Checks every proof, and builds hopump-verified. Needs OCaml, and Coq 8.16 or 8.20 or Rocq 9.2.

SOURCES := $(wildcard theories/*.v theories/*/*.v)

# Editors read the load path from this file too.
LOAD := $(shell grep '^-[QR] ' _CoqProject)

# Rocq may be installed without the commands that have Coq's name.
COQC := coqc
COQDEP := coqdep
ifeq ($(shell command -v coqc),)
ifneq ($(shell command -v rocq),)
COQC := rocq compile
COQDEP := rocq dep
endif
endif

.PHONY: all proofs clean
.DELETE_ON_ERROR:

all: proofs hopump-verified

proofs: $(SOURCES:.v=.vo)

%.vo: %.v _CoqProject
	$(COQC) -q -noglob $(LOAD) $<

build/verified.ml: driver/Extract.v theories/Main.vo theories/Checker/Report.vo | build
	$(COQC) -q -noglob $(LOAD) -o build/Extract.vo $<

hopump-verified: driver/main.ml build/verified.ml
	cp $< build
	cd build && ocamlfind ocamlopt -package unix -linkpkg -w -a \
		verified.mli verified.ml main.ml -o ../$@

build:
	mkdir $@

build/dependencies: $(SOURCES) _CoqProject | build
	$(COQDEP) $(LOAD) $(SOURCES) > $@

clean:
	rm -rf build hopump-verified
	find theories \( -name '*.vo*' -o -name '.*.aux' \) -delete

ifneq ($(MAKECMDGOALS),clean)
include build/dependencies
endif
