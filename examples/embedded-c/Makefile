# The folder that QuickJS is installed in, with bin/, include/ and lib/.
QUICKJS ?= $(dir $(shell command -v qjsc))..
EMEND ?= npx emend

shed: shed.c upgrade.c
	$(CC) -O2 -s -I$(QUICKJS)/include/quickjs -o $@ $^ $(QUICKJS)/lib/quickjs/libquickjs.a -lm -ldl -lpthread

# As bytecode, so that nothing is compiled when the program starts.
upgrade.c: upgrade.js
	$(QUICKJS)/bin/qjsc -c -s -N upgrade_bytecode -o $@ $<

upgrade.js: emend.toml $(wildcard migrations/*)
	$(EMEND) bundle $@ --as module
