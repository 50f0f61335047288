"""Exact results beside PARI/GP: whole processes on one thread, printing included."""

import statistics
import subprocess
import sys
import time

ROUNDS = 3

# Our arguments, and a GP script that prints the same terms, one to a line.
LINES = "foreach({}, term, print(term))"
CASES = [
    (["x/(1-x-x^2)", "-n", "20000"], LINES.format("concat(0, Vec(x/(1-x-x^2) + O(x^20000)))")),
    (["exp(x)", "-n", "20000"], LINES.format("Vec(exp(x + O(x^20000)))")),
    (["log(1+x)", "-n", "20000"], LINES.format("concat(0, Vec(log(1 + x + O(x^20000))))")),
    (["(1+x)^20000"], LINES.format("Vec((1+x)^20000)")),
    (["(1-sqrt(1-4x))/(2x)", "-n", "5000"], LINES.format("Vec((1-sqrt(1-4*x+O(x^5001)))/(2*x))")),
    (
        ["exp(-x)/(1-x)", "-n", "5000", "--egf"],
        LINES.format("Vec(serlaplace(exp(-x + O(x^5000))/(1-x)))"),
    ),
    (["x/(1-x-x^2)", "--nth", "3000000"], "print(fibonacci(3000000))"),
    (["1/sqrt(1-4x)", "--nth", "100000"], "print(binomial(200000, 100000))"),
]


def timed(command: list[str], script: str) -> tuple[float, bytes]:
    start = time.perf_counter()
    output = subprocess.run(command, input=script.encode(), capture_output=True, check=True).stdout
    return 1000 * (time.perf_counter() - start), output


def main(fps: str) -> None:
    print(f"{'fps':<44}{'fpseries_ms':>12}{'pari_ms':>10}{'times_pari':>12}")
    for arguments, script in CASES:
        ours = [fps, *arguments, "--threads", "1", "--format", "lines"]
        theirs = ["gp", "--quiet", "--stacksize", "1G", "--default", "nbthreads=1"]
        rounds = [(timed(ours, ""), timed(theirs, script)) for _ in range(ROUNDS)]
        if any(a[1] != b[1] for a, b in rounds):
            sys.exit(f"PARI disagrees on {arguments}")
        a, b = (statistics.median(pair[side][0] for pair in rounds) for side in (0, 1))
        print(f"{' '.join(arguments):<44}{a:>12.1f}{b:>10.1f}{b / a:>12.2f}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
