"""The matcher agrees with `re` and with the definition of a grammar, and its work is linear."""

import itertools
import re
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from openpmd_runtime.grammar import Matcher, matches
from openpmd_runtime.grammar.terms import Char, Choice, Name, Production, Repeat, Row

TEXTS = ["".join(chars) for n in range(5) for chars in itertools.product("ab", repeat=n)]


def terms_of(**bodies):
    """A body between slashes is a pattern."""
    return {
        name: Production(
            name, **{"pattern": body[1:-1]} if body[0] == "/" else {"rule": body}
        ).term()
        for name, body in bodies.items()
    }


def drawn(span, text):
    inner = " ".join(drawn(part, text) for part in span.parts)
    return f"{span.name}[{inner or text[span.start : span.end]}]"


PATTERNS = st.recursive(
    st.sampled_from(["a", "b", "", ".", "[^a]", "(?i:A)", "^", "$", r"\b", "(?=a)", "(?<!b)"]),
    lambda inner: (
        st.builds("{}{}".format, inner, inner)
        | st.builds("({}|{})".format, inner, inner)
        | st.builds(
            "({}){}".format,
            inner,
            st.sampled_from(["*", "+", "?", "*?", "{2}", "{1,3}", "{2,}", "{0}"]),
        )
    ),
    max_leaves=7,
)


@given(PATTERNS)
def test_patterns_mean_what_they_mean_to_python(pattern):
    assert [t for t in TEXTS if matches(t, pattern)] == [
        t for t in TEXTS if re.fullmatch(pattern, t)
    ]


@pytest.mark.parametrize(
    "pattern",
    [
        *(r"(a|b)\1", r"(a)(?=\1).", "(?>a*)a|b", "a*+b", "(a)?(?(1)b|a)", "a{1,5000}", "(?!)|a"),
        *(r"(?a:\w)+", r"\w+", "(?i)[a-b]É?", "(?s).", ".", "(?x) a b ", "(?i:a(?-i:b))"),
    ],
)
def test_rare_features_of_patterns(pattern):
    texts = [*TEXTS, "é", "Aé", "\n", "Ab", "AB"]
    expected = [text for text in texts if re.fullmatch(pattern, text)]
    assert expected
    assert [text for text in texts if matches(text, pattern)] == expected
    inside = Matcher(terms_of(s='"<" p ">"', p=f"/{pattern}/"))
    assert [text for text in texts if inside.match(f"<{text}>").is_whole] == expected


def language(terms, longest):
    """The texts of each production, found by applying the productions until nothing is new."""
    found = {name: set() for name in terms}

    def joined(ones, twos):
        return {a + b for a in ones for b in twos if len(a + b) <= longest}

    def texts(term):
        result = {""}
        match term:
            case Char():
                return {term.only}
            case Name():
                return found[term.name]
            case Choice():
                return set().union(*map(texts, term.items))
            case Row():
                for item in term.items:
                    result = joined(result, texts(item))
            case Repeat():
                once = texts(term.item)
                result = once if term.low else once | {""}
                for _ in range(0 if term.high else longest):
                    result = result | joined(result, once)
        return result

    while (more := {name: texts(term) for name, term in terms.items()}) != found:
        found = more
    return found


RULES = st.recursive(
    st.sampled_from(['"a"', '"b"', '"a"', '""', "s", "t", "u"]),
    lambda inner: (
        st.builds("{} {}".format, inner, inner)
        | st.builds("({} | {})".format, inner, inner)
        | st.builds("({}){}".format, inner, st.sampled_from("*+?"))
    ),
    max_leaves=6,
)


@settings(max_examples=150)
@given(RULES, RULES, RULES)
def test_any_grammar_accepts_just_its_language(s, t, u):
    terms = terms_of(s=s, t=t, u=u)
    matcher, known = Matcher(terms), language(terms, 4)
    for text in TEXTS:
        match = matcher.match(text, parse=True)
        assert match.is_whole == matcher.match(text).is_whole == (text in known["s"])
        spans = [match.span] if match.is_whole else []
        assert all((span.start, span.end) == (0, len(text)) for span in spans)
        for span in spans:
            assert text[span.start : span.end] in known[span.name]
            edges = [span.start, *(n for p in span.parts for n in (p.start, p.end)), span.end]
            assert edges == sorted(edges)
            spans += span.parts


WORD = "/[a-z]+/"


@pytest.mark.parametrize(
    ("bodies", "text", "tree"),
    [
        ({"s": '(w " "?)+', "w": WORD}, "ab c", "s[w[ab] w[c]]"),
        ({"s": 's "-" w | w', "w": WORD}, "a-b-c", "s[s[s[w[a]] w[b]] w[c]]"),
        ({"s": 'w ("-" s)?', "w": WORD}, "a-b-c", "s[w[a] s[w[b] s[w[c]]]]"),
        ({"s": '(w | "(" s ")")+', "w": WORD}, "a(b(c))de", "s[w[a] s[w[b] s[w[c]]] w[de]]"),
        ({"s": "e+", "e": '"C" | "O" | "Co"'}, "COCo", "s[e[C] e[O] e[Co]]"),
        ({"s": "x | y", "x": WORD, "y": WORD}, "a", "s[x[a]]"),
        ({"s": 'w "z" w', "w": WORD}, "azbzc", "s[w[azb] w[c]]"),
    ],
)
def test_the_preferred_reading(bodies, text, tree):
    assert drawn(Matcher(terms_of(**bodies)).match(text, parse=True).span, text) == tree


def work_of(job):
    """How many functions a job calls, those of Python itself included."""
    calls = itertools.count()
    sys.setprofile(lambda *_: next(calls))
    try:
        job()
    finally:
        sys.setprofile(None)
    return next(calls)


@pytest.mark.parametrize(
    ("bodies", "before", "after"),
    [
        ({"s": '(w " "?)+', "w": WORD}, "a", ""),
        ({"s": "/^([a-z]+ ?)+$/"}, "a", ""),
        ({"s": 'w " "? s?', "w": WORD}, "a", ""),
        ({"s": "s w | w", "w": WORD}, "a", ""),
        ({"s": 'w ";" s | w', "w": WORD}, "a;", ""),
        ({"s": "p+", "p": 'w | "(" s ")"', "w": WORD}, "a", ""),
        ({"s": "p+", "p": 'w | "(" s ")"', "w": WORD}, "(aa", "a)"),
        ({"s": 't "+" s | t "-" s | t', "t": 'w | "(" s ")"', "w": WORD}, "(a+", ")"),
    ],
)
def test_work_is_proportional_to_the_text(bodies, before, after):
    matcher = Matcher(terms_of(**bodies))
    short, long = (before * n + "a" + after * n for n in (100, 400))
    assert matcher.match(long).is_whole
    assert matcher.match(long + "!")[:3] == (False, len(long), False)
    for end in "", "!":
        little = work_of(lambda end=end: matcher.match(short + end, parse=True))
        assert work_of(lambda end=end: matcher.match(long + end, parse=True)) < 4.2 * little


def test_an_ambiguous_recursion_is_given_up():
    matcher = Matcher(terms_of(s='"a" s? "a"?'))
    assert matcher.match("a" * 50).is_whole
    match = matcher.match("a" * 1500)
    assert (match.is_whole, match.is_abandoned) == (False, True)
    assert "too ambiguous" in match.fault("a" * 1500)
