# Pattern rules from a specification to its automata, game, solution, verdict, model and pictures.
# Set the variables, then `include mubridge.mk`. Needs GNU Make. docs/toolchains.md has the details.
#
# From NAME.ctl, or NAME with another of MUBRIDGE_SUFFIXES:
#   NAME.tree.yaml  NAME.word.hoa  NAME.tracking.hoa  NAME.tracker.hoa    the automata
#   NAME.pg  NAME.sol  NAME.verdict                                       the game, its solution, the answer
#   NAME.model.yaml, .json, .graphml, .aut, .hoa, .gff                    the model or the controller
#   NAME.tree.svg, and word, tracking, tracker, game, solution, model     pictures; also .dot
# NAME.on-MODEL in place of NAME checks the specification on one of MUBRIDGE_MODELS.
#
# These names and the upper-case variables are stable. Names in lower case are private.

# The program.
MUBRIDGE ?= mubridge
# What --solver takes: a built-in algorithm, oink, pgsolver, or a command line with {game}.
MUBRIDGE_SOLVER ?= auto
# A shell command that turns HOA on standard input into deterministic HOA. It replaces the method.
MUBRIDGE_DETERMINIZER ?=
# What --method takes.
MUBRIDGE_METHOD ?=
# How to read a specification: --logic, --conjoin, --allow-deadlocks.
MUBRIDGE_FLAGS ?=
# For each step: --timeout, --max-memory.
MUBRIDGE_LIMITS ?=
# With any other verdict, NAME.verdict fails.
MUBRIDGE_EXPECT ?=
# The files on which specifications are checked, and how to read them: --loop-dead-ends.
MUBRIDGE_MODELS ?=
MUBRIDGE_MODEL_FLAGS ?=
# The extensions of specifications.
MUBRIDGE_SUFFIXES ?= mu mcf ctl ctlstar pdl ltl pltl hoa ehoa gff

.DELETE_ON_ERROR:
# Make would delete the middle of a chain. These are written in one step, so none is ever half there.
.PRECIOUS: %.tracking.hoa %.tracker.hoa %.pg %.sol

mubridge_pictures := svg dot
mubridge_model_formats := yaml json graphml aut hoa gff $(mubridge_pictures)

# $1 with the value $2, quoted for the shell, unless that is empty.
mubridge_option = $(if $(strip $2),$1 '$(subst ','\'',$(strip $2))')
mubridge_method = $(call mubridge_option,--method,$(MUBRIDGE_METHOD))

# Runs the program. It keeps an old file when it fails, which must not pass for a result.
define mubridge_run
@rm -f $@
$(MUBRIDGE) $1 $(MUBRIDGE_LIMITS)
endef

# The first prerequisite, unless Make had to choose between two specifications of one name.
mubridge_namesakes = $(wildcard $(addprefix $(basename $<).,$(MUBRIDGE_SUFFIXES)))
mubridge_specification = $(if $(word 2,$(mubridge_namesakes)),$(error \
    $@ could come from any of $(mubridge_namesakes); rename one, or set MUBRIDGE_SUFFIXES),$<)

# Prerequisites are fixed here, so a determinizer that is set later would be passed over in silence.
mubridge_tracker := $(if $(MUBRIDGE_DETERMINIZER),%.tracker.hoa)
mubridge_tracker_option = $(if $(MUBRIDGE_DETERMINIZER),$(if $(mubridge_tracker),--tracker $(word 2,$^),$(error \
    set MUBRIDGE_DETERMINIZER before including mubridge.mk)),$(mubridge_method))

# In the templates, $1 is the specification's suffix.

# $2 is the stage, $3 the format, and $4 more options.
define mubridge_automaton_rule
%.$2.$3: %.$1
	$$(call mubridge_run,automaton $$(mubridge_specification) $$(MUBRIDGE_FLAGS) --stage $2 $4 -o $$@)
endef

# $2 is what follows NAME, $3 more prerequisites, and $4 more options.
define mubridge_game_rule
.PRECIOUS: %$2.pg
%$2.pg: %.$1 $3
	$$(call mubridge_run,game $$(mubridge_specification) $$(MUBRIDGE_FLAGS) $4 -o $$@)
endef

# $2 is what follows NAME, and $3 the model to check, if any.
mubridge_lift = lift $$(wordlist 1,3,$$^) $(if $3,--on $$(word 4,$$^))
define mubridge_verdict_rule
%$2.verdict: %.$1 %$2.pg %$2.sol $3
	$$(call mubridge_run,$(mubridge_lift) $$(call mubridge_option,--expect,$$(MUBRIDGE_EXPECT)) -o $$@)
endef

# The same, and $4 is the format.
define mubridge_model_rule
%$2.model.$4: %.$1 %$2.pg %$2.sol $3
	$$(call mubridge_run,$(mubridge_lift) --model $$@)
	@test -f $$@ || { echo '$$@: this verdict comes with no model' >&2; exit 1; }
endef

# Here $1 is the picture's format.
define mubridge_picture_rules
%.tracker.$1: %.tracker.hoa
	$$(call mubridge_run,convert $$< -o $$@)
%.game.$1: %.pg
	$$(call mubridge_run,convert $$< -o $$@)
%.solution.$1: %.pg %.sol
	$$(call mubridge_run,convert $$< --solution $$(word 2,$$^) -o $$@)
endef

mubridge_answer_rules = $(eval $(mubridge_verdict_rule)) \
    $(foreach format,$(mubridge_model_formats),$(eval $(call mubridge_model_rule,$1,$2,$3,$(format))))

mubridge_check_rules = $(mubridge_answer_rules) \
    $(eval $(call mubridge_game_rule,$1,$2,$3,--on $$(word 2,$$^) $$(MUBRIDGE_MODEL_FLAGS)))

$(foreach suffix,$(MUBRIDGE_SUFFIXES), \
    $(foreach format,yaml json xml $(mubridge_pictures), \
        $(eval $(call mubridge_automaton_rule,$(suffix),tree,$(format),))) \
    $(foreach stage,word tracking,$(foreach format,hoa $(mubridge_pictures), \
        $(eval $(call mubridge_automaton_rule,$(suffix),$(stage),$(format),)))) \
    $(if $(mubridge_tracker),, \
        $(eval $(call mubridge_automaton_rule,$(suffix),tracker,hoa,$$(mubridge_method)))) \
    $(if $(filter ehoa,$(suffix)), \
        $(eval $(call mubridge_game_rule,$(suffix),,,)), \
        $(eval $(call mubridge_game_rule,$(suffix),,$(mubridge_tracker),$$(mubridge_tracker_option)))) \
    $(call mubridge_answer_rules,$(suffix),,) \
    $(foreach model,$(MUBRIDGE_MODELS), \
        $(call mubridge_check_rules,$(suffix),.on-$(basename $(notdir $(model))),$(model))))

$(foreach format,$(mubridge_pictures),$(eval $(call mubridge_picture_rules,$(format))))

ifneq ($(mubridge_tracker),)
# `convert` refuses what is no automaton, and writes the target in one step.
%.tracker.hoa: %.tracking.hoa
	@rm -f $@
	trap 'rm -f $@.part' EXIT; trap 'exit 1' HUP INT TERM; \
	( $(MUBRIDGE_DETERMINIZER) ) < $< > $@.part && $(MUBRIDGE) convert $@.part --from hoa -o $@
endif

%.sol: %.pg
	$(call mubridge_run,solve $< $(call mubridge_option,--solver,$(MUBRIDGE_SOLVER)) -o $@)
