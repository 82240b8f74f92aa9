# Builds the benchmark's firmware into build/. docs/performance.md describes it.
WORKLOADS := integer memory branchy unoptimized tick

.PHONY: all clean $(WORKLOADS)
all: $(WORKLOADS)

$(WORKLOADS):
	$(MAKE) -s -C workloads NAME=$@ BUILD=../build/$@
	cp build/$@/$@.elf build/

clean:
	rm -rf build
