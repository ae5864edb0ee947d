# Decides each specification by way of Spot and Oink where they are installed, and by mubridge alone otherwise.

PYTHON ?= python3

ifneq ($(shell command -v oink),)
MUBRIDGE_SOLVER = oink
endif

ifneq ($(shell command -v autfilt),)
MUBRIDGE_DETERMINIZER = autfilt --deterministic --parity
else ifneq ($(shell $(PYTHON) -c 'import spot; print(spot.version())' 2>/dev/null),)
MUBRIDGE_DETERMINIZER = $(PYTHON) -c 'import spot, sys; \
    print(spot.automaton(sys.stdin.read()).postprocess("deterministic", "parity").to_str())'
endif

MUBRIDGE_MODELS = ../protocol/alternating-bit.yaml
MUBRIDGE_LIMITS = --timeout 60

include ../../mubridge.mk

VERDICTS = server.verdict starvation.verdict responsive.on-alternating-bit.verdict arbiter.verdict
PICTURES = server.model.svg starvation.solution.svg arbiter.model.svg

.PHONY: all clean
all: $(VERDICTS) $(PICTURES)
	@grep . $(VERDICTS)

server.verdict: MUBRIDGE_EXPECT = SAT
starvation.verdict: MUBRIDGE_EXPECT = UNSAT
responsive.%: MUBRIDGE_EXPECT = HOLDS
arbiter.verdict: MUBRIDGE_EXPECT = REALIZABLE

# A specification may be made by a rule of your own.
arbiter.ehoa: ../arbiter/arbiter.ltl
	$(MUBRIDGE) automaton $< --controllable g0,g1 -o $@

clean:
	rm -f *.hoa *.ehoa *.pg *.sol *.verdict *.svg
