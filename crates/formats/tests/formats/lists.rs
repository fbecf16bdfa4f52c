//! Nested lists from Python, Mathematica, MATLAB and Clojure.

use semicat_formats::{Format, Options};

use crate::support::{FLIP_FLOP, check, check_all, options_with};

#[test]
fn each_language_has_its_brackets() {
    check_all(
        FLIP_FLOP,
        &[
            "[[1,2,3],[2,2,3],[3,2,3]]",
            "[[0, 1, 2], [1, 1, 2], [2, 1, 2],]",
            "[\n  [\n    1,\n    2,\n    3\n  ],\n  [2, 2, 3],\n  [3, 2, 3]\n]\n",
            "((0, 1, 2), (1, 1, 2), (2, 1, 2))",
            "import numpy as np\n# the table\nt = np.array([[0, 1, 2],  # identity\n   [1, 1, 2],\n   [2, 1, 2]], dtype=np.int8)\nprint(t)\n",
            ">>> t\narray([[0., 1., 2.],\n       [1., 1., 2.],\n       [2., 1., 2.]])\n",
            "[[0 1 2]\n [1 1 2]\n [2 1 2]]\n",
            "[[1 2 3]\n [2 2 3]\n [3 2 3]]\n",
            "sage: T.table()\n[[0, 1, 2], [1, 1, 2], [2, 1, 2]]\n",
            "{{1, 2, 3}, {2, 2, 3}, {3, 2, 3}}",
            "Out[4]= {{1, 2, 3}, (* a *) {2, 2, 3}, {3, 2, 3}} // MatrixForm",
            "MatrixForm[{{1, 2, 3}, {2, 2, 3}, {3, 2, 3}}];",
            "T = [1 2 3; 2 2 3; 3 2 3];",
            "[['*','e','a','b'],['e','e','a','b'],['a','a','a','b'],['b','b','a','b']]",
            "[[\"a\",\"b\",\"c\"],[\"b\",\"b\",\"c\"],[\"c\",\"b\",\"c\"]]",
            "(ns found (:require [kigen.core :as k]))\n(def t \"a table\" [[0 1 2] [1 1 2] [2 1 2]])\n(def n 3)\n",
        ],
    );
    check_all(
        "12- --2 --3",
        &["[[0,1,None],[None,None,1],[None,None,2]]", "[[1,2,null],[null,null,2],[null,null,3]]"],
    );
}

#[test]
fn lists_of_tables_are_read_an_item_at_a_time() {
    check_all(
        "12 21 / 11 22",
        &[
            "[[[1,2],[2,1]],[[1,1],[2,2]]]",
            "[[[[1,2],[2,1]]],[[[1,1],[2,2]]]]",
            "[[0,1],[1,0]]\n[[0,0],[1,1]]\n",
            "[[0,1],[1,0]], [[0,0],[1,1]]",
            "#{[[0 1] [1 0]] [[0 0] [1 1]]}",
        ],
    );
    check(
        &Options::default(),
        [
            (
                "[[[1,2],[2,1]],\n[[1,1],[2]],\n[[1,1],[2,2]]]",
                "12 21 / error: line 2: row 2 has 1 entry… / 11 22",
            ),
            ("[[[1,2],[2,1]],\n[[1,1],[2", "12 21 / error: …ends inside a list"),
            ("[[[1,2],[2,1]],\n", "12 21 / error: …ends inside a list"),
        ],
    );
}

#[test]
fn code_that_changes_a_table_is_refused() {
    check_all(
        "error: …never run…",
        &[
            "np.array([[0,0],[1,1]]).T",
            "np.transpose([[0,0],[1,1]])",
            "Transpose[{{1,1},{2,2}}]",
            "{{1,1},{2,2}} // Transpose",
            "t = np.array([[1,1],[2,2]]) - 1",
            "(def t (transpose [[0 0] [1 1]]))",
            "np.array([[1,1],[2,2]]) % 2",
            "np.array([[0,0],[1,1]])[p]",
            "t = np.transpose(\n  [[0,0],[1,1]]\n)\n",
        ],
    );
    check_all(
        "11 22 / error: …never run…",
        &[
            "t = np.array(\n  [[0,0],[1,1]],\n  dtype=int,\n).T\n",
            "t = np.array([[0,0],[1,1]])\nt = t.T\n",
            "t = [[0,0],[1,1]]\nt[0][1] = 1\n",
            "t = [[0,0],[1,1]]; t.reverse()\n",
            "T = [1 1; 2 2]; T = T';\n",
            "[[0,0],[1,1]]\nand also [[0,1],[1,0]]\n",
        ],
    );
}

#[test]
fn code_that_leaves_a_table_alone_is_passed() {
    check_all(
        "11 22",
        &[
            "t = np.array(\n  [[0,0],[1,1]],\n  dtype=int,\n)\nprint(t.T)\n",
            "t = [[0,0],[1,1]]\nt = np.array(t)\nt[0][1] == 0\ntotal = t.sum()\n",
            "T = [1 1; 2 2] % 2\n",
            "[[0 0] [1 1]] ; not [[0 1] [1 0]]\n",
        ],
    );
    check_all(
        "11 22 / 12 21",
        &["A = [1 1; 2 2]; B = [1 2; 2 1];", "[[0,0],[1,1]]; [[0,1],[1,0]]"],
    );
}

#[test]
fn kigen_counts_from_zero() {
    const EITHER: &str = "[[1 1 1] [1 1 1] [1 1 2]]";
    check(
        &options_with(|it| it.format = Some(Format::Kigen)),
        [(EITHER, "222 222 223"), ("ab\n..", "12 --")],
    );
    check(
        &Options::default(),
        [
            (EITHER, "222 222 223 warning: …--base…"),
            ("[[:n 1] [:n :n]]", "-2 --"),
            ("[[:n 2] [:n :n]]", "error: …from 0 to 1"),
            ("[{:s 0 :t 0 :m [1 0]} {:s 0, :t 1, :m [0 1]}]", "#4"),
            ("{:s :x :t :x :m [1 0]}\n{:s :x :t :y :m [0 1]}\n", "#4"),
            ("[{:s 0 :m [0]}]", "error: …not a typed transformation…"),
        ],
    );
}

#[test]
fn a_change_inside_a_line_or_by_a_procedure_is_refused() {
    let after = |line: &str| format!("t = [[0,0],[1,1]]\n{line}\n");
    let changes = [
        "for i in range(2): t[i][i] = 0",
        "n = 2; t[0][1] = 1",
        "np.fill_diagonal(t, 0)",
        "random.shuffle(t)",
        "t.sort(reverse=True)",
        "del t[0]",
    ];
    check(&Options::default(), changes.map(|line| (after(line), "11 22 / error: line 2: …")));
    check(&Options::default(), [(after("for r in t: print(t); output(t)"), "11 22")]);
}
