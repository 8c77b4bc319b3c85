"""Valid inputs for each parser to start from, and words to splice into them."""

# ruff: noqa: E501

SEEDS = {
    "formula": [
        "1.5*^-8 + 2i", "4/sqrt(3) - (1+I)^3", r"\frac{1}{\sqrt[3]{2}}\cdot 10^{-2}", "sin(3)+exp(1/2)*log(2)",
        "CRootOf(x**3 - x - 1, 0)", "mod(7, 3)*min(1, 2)/factorial(3)", "√2 − 3²", "abs(1-sqrt(2))+cos(pi/7)",
        "1/(1+2^(1/3))", "atan(2)^tan(1)", "conj(1+2j)*re(I)",
    ],
    "problem": [
        'type = "z"\n[A]\nshape = [2, 2, 2]\nsymmetric = true\nentries = [[1, 1, 2, 0.5], [2, 2, 2, "1/3"]]\n',
        'type = "y"\ncontract = [3]\ny = ["x1", [[1, 0], [0, 1]]]\nA = {shape = [2, 2, 2], formula = "i+j/k"}\n',
        'parameters = ["a"]\ntitle = "t"\nA = {form = "x^3 + a*x*y^2", variables = ["x", "y"]}\n',
        '{"A": [[1, 2], [3, 4.5]], "B": {"shape": [2, 2], "unfolding": [[1, 0, 0, "I"]]}, "format": 1}',
        '{"A": [[1]], "claims": [{"eigenvalue": 1.0, "vector": [1]}], "claims_complete": "real", "tolerance": 1}',
        'round_to = 3\nnotes = ["n"]\nA = {file = "corpus/seed0", variable = "A", base = 0}\n',
    ],
    "tns": [
        "tensor\n3\n2 1 2\n1\n2.5\n3.3333333333333331e-01\n4\n", "sptensor\n3\n2 2 2\n2\n1 1 2 1\n2 2 2 3\n",
        "ktensor\n2\n2 2\n1\n2\nmatrix\n2\n2 1\n1\n2\nmatrix\n2\n2 1\n3\n4\n", "matrix\n2\n2 2\n1 2\n2 1\n",
        "# c\n1 1 2 0,5\n0 1 1 2\n",
    ],
    "csv": [
        "1,2\n3,4\n", "Title\n\ni;j;k;value\n1;1;2;0,5\n2;2;2;1.234,5\n", ',0,1\n0,"1,5",2\n1,1/3,1+2j\n',
        "sep=;\n1;2;3;4\n5;6;7;8\n", "x\t1\t−2\ny\t3\t4\n", "1 2 3\n4 5 6\n",
    ],
    "matlab": [
        "A = [1 2; 3 4]; % c\nA(:,:,2) = [5, -6\n 7 ...\n 1/3];", "A = zeros(2,2,2); A(1,2,1) = 0.5; B = eye(2)",
        "s = 2; cat(3, [1 s; 2i 4]', s*[1 0; 0 1]/3)", "reshape([1 2 3 4], [2 2])", "[[1, 2], [3, 4]]",
        "A(:,:,1) =\n\n 1.0e+03 *\n 1 2\n 3 4\n\nA(:,:,2) =\n 5 6\n 7 8\n", "A(1,1,2) = 1; A(2,:,:) = 3; T = tensor(A)",
    ],
    "mathematica": [
        "{{{1, 2}, {3, 4}}, {{1.5*^-8, Sqrt[2]}, {I, 1/3}}}", "(* c *) A = {{1, 2`}, {3, 4}}; B = {{1}} // MatrixForm",
        "SparseArray[{{1, 1, 2} -> 3, {2, 2, 2} -> Rational[1, 2]}, {2, 2, 2}]",
    ],
    "latex": [
        r"$A = \frac12\begin{bmatrix} 1 & \sqrt{2} \\ -\frac{1}{3} & 4 \end{bmatrix}^T$",
        r"A(:,:,1)=\begin{pmatrix}1&2\\3&4\end{pmatrix}, A(:,:,2)=\begin{pmatrix}1&2\\3&4\end{pmatrix}",
        r"\left[\begin{array}{c|c} 1 & 0{,}5 \\[2pt] \hline 3 & 4 \\ \end{array}\right]",
    ],
    "entries": [
        "a_{112} = −0.0031, a_{1,2,2}=0.1973.", r"$\mathcal{A}_{112} &= a_{121} = \frac{1}{2}$, and b12 = 0,5 \\",
        "a₁₁₁ = 1; a(2,2,2) = min(1, 2), and a_{ijk} = 0 otherwise",
    ],
}  # fmt: skip

WORDS = [
    "sqrt(", "exp(", "log(", "sin(", "tan(", "abs(", "pi", "I", "**", "^", "*^", "e-", "9999", "1/0", "nan", "−",
    "²", "√", "\ufeff", "\r\n", "true", "[]", "{}", '""', "(:,:,", "cat(", "ones(", "...", "%{", "\\\\", "\\frac",
    "shape", "symmetric", "indices", "order", "answer", "2020-01-01", "null", "->", "(*", "_{", "\x00",
]  # fmt: skip
