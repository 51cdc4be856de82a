import pytest

from chipx.extract.readers.text.inline import markdown_text


@pytest.mark.parametrize(
    ("source", "plain"),
    [
        *((source, "VCU") for source in ("V_{CU}", "V _{CU}", "V_CU", r"V\_CU", "V _CU", "V <sub>CU</sub>")),
        *((source, "VCU") for source in ("$V_{CU}$", r"\(V_{CU}\)", "*V*<SUB>CU</SUB>", "V$_{CU}$", "`VCU`")),
        (r"$\mathsf { V } _ { \mathsf { D E T } 1 }$", "VDET1"),
        *((source, "°C") for source in (r"$^{\circ}$ C", r"$^\circ C$", r"${\mathbb C}$", "<sup>o</sup>C", "&deg;C")),
        (r"$^{\circ}$", "°"),
        (r"$R_{\theta JA}$", "RθJA"),
        (r"$0.1\mu F$ and 2 \mu A", "0.1μF and 2 μA"),
        (r"$3.6V\sim 4.4V$, $3\times I_{OD}$, $m\Omega$", "3.6V~4.4V, 3×IOD, mΩ"),
        (r"$\pm 2 5 ~ \mathsf { m V }$", "±25 mV"),
        (r"$-0.3 \text{ to } 6$", "-0.3 to 6"),
        (r"$\frac{V_{DD}-1}{2}$", "(VDD-1)/2"),
        ("**4.28**<br>__4.30__ <b>V</b>", "4.28\n4.30 V"),
        (r"[Table 2](#t2) ![](a.png) 3 \~ 4 \*1", "Table 2 3 ~ 4 *1"),
        ("VM &lt; 0&nbsp;V", "VM < 0 V"),
        ("V₁ and V<sub>DD</sub> pin", "V1 and VDD pin"),
        ("$*V_{CHA}$", "*VCHA"),
    ],
)
def test_markup_becomes_plain_text(source, plain):
    assert markdown_text(source) == plain


@pytest.mark.parametrize(
    ("source", "plain"),
    [
        ("4.25<sup>1</sup>", "4.25^{1}"),
        ("4.25¹", "4.25^{1}"),
        ("Title⁽¹⁾⁽²⁾", "Title^{(1)(2)}"),
        ("$1 0 ^ { - 6 }$", "10^{-6}"),
        ("10^-6", "10^{-6}"),
        ("2.5<sub>1</sub>", "2.5 1"),
        ("$10 20$", "10 20"),
        ("<del>4.25</del> 4.28", "4.28"),
        ("~~4.25~~ 4.28", "4.28"),
        ("4.28~~4.25~~", "4.28"),
        (r"$\sout{4.25}$ 4.28", "4.28"),
        ("4\u03362\u0336 35", "35"),
        ("-40~~85 or 0~~70", "-40~~85 or 0~~70"),
    ],
)
def test_nothing_runs_into_a_number(source, plain):
    assert markdown_text(source) == plain


@pytest.mark.parametrize(
    "text",
    ["*VCHA", "*VA, *VB", "3* IOD", "DFN1*1 or DFN2*2", "2*VA*3", "****: lot", "CHG_EN", "VM<VA and VB>1", "$5 or $6"],
)
def test_what_only_looks_like_markup_survives(text):
    assert markdown_text(text) == text
