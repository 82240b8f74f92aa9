# Builds the benchmark's firmware into build/. docs/performance.md describes it.
WORKLOADS := integer memory branchy unoptimized tick
READERS := interrupts polling

.PHONY: all clean $(WORKLOADS) $(READERS)
all: $(WORKLOADS) $(READERS)

$(WORKLOADS): FOLDER := workloads
$(READERS): FOLDER := readers
$(WORKLOADS) $(READERS):
	$(MAKE) -s -C $(FOLDER) NAME=$@ BUILD=../build/$@
	cp build/$@/$@.elf build/

clean:
	rm -rf build
