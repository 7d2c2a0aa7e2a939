"""Counting test cases across runners, for the one closing line."""
import re
from dataclasses import dataclass, field

CPPUTEST_SUMMARY = re.compile(r"^(?:OK \(|Errors \((\d+) failures, )\d+ tests, (\d+) ran", re.MULTILINE)
SKIP = re.compile(r"^skipped: (.*)", re.MULTILINE)  # from tests/runner.cpp, which fails the unexpected ones
SHOWN_LINES = 80


@dataclass
class Results:
    passed: int = 0
    failed: int = 0
    skipped: int = 0
    failures: list[str] = field(default_factory=list)

    def record(self, name: str, problem: str | None, output: str, seconds: float) -> None:
        """Count one program's cases: CppUTest's if it printed a summary, otherwise itself as one."""
        summaries = CPPUTEST_SUMMARY.findall(output)
        cases = sum(int(ran) for _, ran in summaries) if summaries else 1
        if cases == 0:
            problem = problem or "ran no test"
        failed = max(1, sum(int(count or 0) for count, _ in summaries)) if problem else 0
        skips = SKIP.findall(output)
        self.passed += max(0, cases - failed - len(skips))
        self.failed += failed
        self.skipped += len(skips)
        print(f"{'FAIL' if problem else 'ok':4} {name:64} {cases:4} in {seconds:5.1f} s", flush=True)
        for skip in skips:
            print(f"     skipped {skip}", flush=True)
        if problem:
            self.failures.append(f"{name} {problem}")
            print(*output.splitlines()[-SHOWN_LINES:], self.failures[-1], sep="\n", flush=True)

    def close(self) -> int:
        for failure in self.failures:
            print(f"failed: {failure.splitlines()[0]}")
        print(f"{self.passed} passed, {self.failed} failed, {self.skipped} skipped")
        return 1 if self.failed or not self.passed else 0
