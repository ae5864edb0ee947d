"""Does one of mubridge's jobs with Spot: `with_spot.py info|determinize|synth FILE...`.

The results go to standard output, and the seconds that they took to standard error.
"""

import sys
import time
from typing import Any

import spot  # type: ignore[import-untyped]


def info(automaton: Any) -> str:
    return str(automaton.num_states())


def determinize(automaton: Any) -> str:
    return str(spot.tgba_determinize(automaton).to_str("hoa"))


def synth(automaton: Any) -> str:
    """Takes the shortest way to a controller, which is neither minimised nor checked."""
    outputs = spot.get_synthesis_outputs(automaton)
    if not (automaton.acc().is_parity(True)[0] and spot.is_deterministic(automaton)):
        automaton = spot.postprocess(automaton, "deterministic", "parity", "low")
    spot.change_parity_here(automaton, spot.parity_kind_max, spot.parity_style_odd)
    spot.colorize_parity_here(automaton, True)
    game = spot.split_2step(automaton, outputs, True)
    if not spot.solve_game(game):
        return "UNREALIZABLE"
    spot.set_synthesis_outputs(game, outputs)
    return f"REALIZABLE\n{spot.solved_game_to_mealy(game).to_str('hoa')}"


def main() -> None:
    job = {"info": info, "determinize": determinize, "synth": synth}[sys.argv[1]]
    started = time.perf_counter()
    automata = list(spot.automata(*sys.argv[2:]))
    results = [job(automaton) for automaton in automata]
    print(time.perf_counter() - started, file=sys.stderr)
    print("\n".join(results))


if __name__ == "__main__":
    main()
