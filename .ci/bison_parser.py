"""Bison's own parser for a Yacc file, with the file's code left out, and inputs for it. `.ci/bison` uses this."""

import os
import re
import subprocess
from collections import namedtuple
from xml.etree import ElementTree

END, ERROR = "$end", "error"
Rule = namedtuple("Rule", "left right prec")
# `verdict` is ok, error, ambiguous or endless. `ends` is how often the parser asked for a token after the last.
Answer = namedtuple("Answer", "verdict reductions ends")

# A line of input has the numbers of its tokens, and then 0.
DRIVER = r"""
%code {
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
enum { MOST = 20000 };
static int tokens[MOST], reductions[MOST], taken, reduced, ends;
static const char *verdict;
static sigjmp_buf over;
static void stop(const char *why) { verdict = why; siglongjmp(over, 1); }
static void give_up(int signal) { stop("endless"); }
static void reduce(int rule) { if (reduced == MOST) stop("endless"); reductions[reduced++] = rule; }
static int yylex(void) { return tokens[taken] ? tokens[taken++] : (ends++, 0); }
static void yyerror(const char *why) {
    stop(strstr(why, "ambiguous") ? "ambiguous" : strstr(why, "memory") ? "endless" : "error");
}
}
"""
MAIN = r"""
int main(void) {
    /* On a cycle, a GLR parser may run on, or recurse, for ever. */
    static char spare[1 << 16];
    sigaltstack(&(stack_t){.ss_sp = spare, .ss_size = sizeof spare}, 0);
    sigaction(SIGSEGV, &(struct sigaction){.sa_handler = give_up, .sa_flags = SA_ONSTACK}, 0);
    signal(SIGVTALRM, give_up);
    for (int length = 0; scanf("%d", &tokens[length]) == 1;) {
        if (tokens[length++]) continue;
        length = taken = reduced = ends = 0;
        if (!sigsetjmp(over, 1)) {
            setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = 50000}, 0);
            verdict = yyparse() ? "error" : "ok";
        }
        setitimer(ITIMER_VIRTUAL, &(struct itimerval){0}, 0);
        printf("%s %d", verdict, ends);
        for (int i = 0; i < reduced && !strcmp(verdict, "ok"); i++) printf(" %d", reductions[i]);
        puts("");
    }
}
"""


class Failed(Exception):
    pass


def output(command, directory=None, stdin=None):
    result = subprocess.run(command, cwd=directory, env={**os.environ, "LC_ALL": "C"}, input=stdin, capture_output=True,
                            encoding="utf-8", errors="replace")
    if result.returncode != 0:
        raise Failed(f"{' '.join(map(str, command))} failed:\n{result.stderr}")
    return result.stdout


class Grammar:
    """A Yacc file as Bison reports it. Its rules are the useful ones, by their numbers."""

    def __init__(self, file):
        self.folder, text = file.parent, file.read_text("latin-1")
        options = ["-Wnone", "-Flr.keep-unreachable-state", "-Flr.type=lalr", "--report=state", "--report-file=report"]
        # Some examples can only be generated together with a header, which other languages forbid.
        header = ["--header"] if "api.header.include" in text else []
        output(["bison", *options, *header, "--xml=report.xml", "--output=original.c", file.name], self.folder)
        self.counts = counts((self.folder / "report").read_text("latin-1"))

        with open(self.folder / "report.xml", encoding="latin-1") as report:
            grammar = next(node for _, node in ElementTree.iterparse(report) if node.tag == "grammar")
        self.terminals = list(grammar.iter("terminal"))
        end = next(terminal.get("name") for terminal in self.terminals if terminal.get("token-number") == "0")
        self.rename = lambda name: END if name == end else name
        self.rules, self.by_left = {}, {}
        for rule in grammar.iter("rule"):
            if rule.get("usefulness") != "useless-in-grammar":
                number, right = int(rule.get("number")), [self.rename(symbol.text) for symbol in rule.iter("symbol")]
                self.rules[number] = Rule(rule.findtext("lhs"), right, self.rename(rule.get("percent_prec")))
                self.by_left.setdefault(rule.findtext("lhs"), []).append(number)
        # Only the first start symbol is tried, but the others share its states.
        self.starts = [self.rules.pop(number).right[-2] for number in self.by_left.pop("$accept")]
        self.start = self.starts[0]

        # The report has neither these directives nor `%dprec`.
        self.directives = re.findall(r"^%(?:glr-parser|no-default-prec|define\s+lr\.type\s+\S+)", text, flags=re.M)
        table = re.search(r"yydprec\[\] =\s*{(.*?)}", (self.folder / "original.c").read_text("latin-1"), flags=re.S)
        self.dprec = [int(rank) for rank in table[1].split(",")[1:]] if table else []

    def answers(self, inputs):
        """What Bison's parser makes of each list of tokens, up to its first error."""
        codes = {self.rename(terminal.get("name")): 300 + index for index, terminal in enumerate(self.terminals)}
        names = {name: f"T{code}" for name, code in codes.items()} | {ERROR: "error"}
        # An action in the middle is already a rule of its own.
        names |= {left: f"n{index}" for index, left in enumerate(self.by_left)}
        lines = [*self.directives, DRIVER, "%start " + " ".join(names[start] for start in self.starts)]
        lines += [f"%token {names[name]} {0 if name == END else code}" for name, code in codes.items() if name != ERROR]
        levels = {}
        for terminal in (terminal for terminal in self.terminals if terminal.get("prec")):
            line = levels.setdefault(int(terminal.get("prec")), [f"%{terminal.get('assoc')}"])
            line.append(names[self.rename(terminal.get("name"))])
        lines += [" ".join(levels[level]) for level in sorted(levels)] + ["%%"]
        for number, rule in self.rules.items():
            prec = f"%prec {names[rule.prec]}" if rule.prec else ""
            dprec = f"%dprec {self.dprec[number]}" if self.dprec and self.dprec[number] else ""
            right = " ".join(names[symbol] for symbol in rule.right)
            lines.append(f"{names[rule.left]}: {right} {prec} {dprec} {{ reduce({number}); }};")
        (self.folder / "bare.y").write_text("\n".join([*lines, "%%", MAIN]))
        output(["bison", "-Wnone", "--output=bare.c", "bare.y"], self.folder)
        output(["gcc", "-w", "-o", "bare", "bare.c"], self.folder)
        numbers = "".join(" ".join(str(codes[token]) for token in tokens) + " 0\n" for tokens in inputs)
        answers = map(str.split, output(["./bare"], self.folder, numbers).splitlines())
        return [Answer(verdict, list(map(int, reductions)), int(ends)) for verdict, ends, *reductions in answers]

    def inputs(self, rng, count, tokens):
        """A sentence through each rule and `count` more, and two mutations of each. Conflicts may rule any of them out."""
        usable = {number: rule for number, rule in self.rules.items() if ERROR not in rule.right}
        heights, lowest = {}, {}
        while found := [number for number, rule in usable.items() if number not in heights
                        and all(symbol in lowest or symbol not in self.by_left for symbol in rule.right)]:
            heights |= dict.fromkeys(found, len(heights))
            lowest = {usable[number].left: number for number in found} | lowest

        def derive(symbols, depth):
            for symbol in symbols:
                if symbol in self.by_left:
                    choices = [number for number in self.by_left[symbol] if number in heights]
                    right = usable[rng.choice(choices) if depth > 0 else lowest[symbol]].right
                    yield from derive(right, depth - rng.randint(1, 2))
                elif symbol != END:
                    yield symbol

        # The symbols to the left and right of each nonterminal, in some derivation from the start.
        contexts, pending, sentences = {self.start: ([], [])}, [self.start], [[]]
        for left in pending:
            before, after = contexts[left]
            for right in (usable[number].right for number in self.by_left[left] if number in heights):
                sentences.append([*derive(before, 0), *derive(right, 2), *derive(after, 0)])
                for position, symbol in enumerate(right):
                    if symbol in self.by_left and symbol not in contexts:
                        contexts[symbol] = (before + right[:position], right[position + 1:] + after)
                        pending.append(symbol)
        for left in rng.choices(pending, k=count if self.start in lowest else 0):
            before, after = contexts[left]
            sentences.append([*derive(before, 1), *derive([left], rng.randint(2, 7)), *derive(after, 1)])

        def mutated(sentence):
            start = rng.randint(0, len(sentence))
            new = rng.choices(rng.choice([tokens, sentence or tokens]), k=rng.randint(0, 2)) if tokens else []
            return sentence[:start] + new + sentence[start + rng.randint(0, 2):]

        # A general parser takes long over a long input.
        most = 12 if "%glr-parser" in self.directives and len(self.rules) < 30 else 1000
        inputs = sentences + [mutated(sentence) for sentence in sentences * 2]
        return list(dict.fromkeys(tuple(tokens) for tokens in inputs if len(tokens) <= most))


def counts(report):
    """The LR(0) states, and the shift/reduce and reduce/reduce conflicts."""
    lines = "\n".join(re.findall(r"^State \d+ conflicts:.*", report, flags=re.M))
    conflicts = (sum(map(int, re.findall(rf"(\d+) {kind}/reduce", lines))) for kind in ("shift", "reduce"))
    return (len(re.findall(r"^State \d+$", report, flags=re.M)), *conflicts)
