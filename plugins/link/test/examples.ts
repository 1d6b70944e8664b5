/** A small file of each table format and of EDIF, in the manner of other tools. */
export const EXAMPLES = {
  'vote.pla': `# Two of three, and none
.i 3
.o 2
.p 4
11- 10
1-1 1~
-11 | 1
0
000 01
.e
`,
  'pair.kiss2': `.i 1
.o 1
.s 3
.p 5
.r none
1 one two 1
1 none one 0
0 * none 0
1 two two -
1 two two 1
.e
`,
  'adder.eqn': `INORDER = a b c;
OUTORDER = s[0] s[1];
half = a ^ b;  # a comment
s[0] = half c' + !half * c;
s[1] = a & b | (half * c * 1);
`,
  'count.blif': `.model count.blif
.inputs step
.outputs n[0] \\
  n[1]
.subckt toggle t=step q=n[0]
.names step n[0] carry
0- 0
-0 0
.subckt toggle t=carry q=n[1]
.end

.model toggle
.inputs t
.outputs q
.latch next q 1
.names t q next
10 1
01 1
.exdc
.names q
.end
`,
  'gate.edf': `(edif gate (edifVersion 2 0 0) (edifLevel 0) (keywordMap (keywordLevel 0))
 (status (written (timeStamp 2001 1 1 0 0 0) (program "a tool")))
 (external cells (edifLevel 0) (technology (numberDefinition))
  (cell VCC (cellType GENERIC) (view v (viewType NETLIST) (interface (port P (direction OUTPUT)))))
  (cell (rename &1 "$_MUX_") (cellType GENERIC) (view v (viewType NETLIST)
   (interface (port A (direction INPUT)) (port B (direction INPUT)) (port S (direction INPUT)) (port Y (direction OUTPUT))))))
 (library work (edifLevel 0) (technology (numberDefinition))
  (cell gate (cellType GENERIC) (view v (viewType NETLIST)
   (interface (port (array (rename a "a<0:1>") 2) (direction INPUT))
    (port (rename y_1_ "y[1]") (direction OUTPUT)) (port (rename y_0_ "y[0]") (direction OUTPUT)))
   (contents
    (instance (rename m "m%47%0") (viewRef V (cellRef &1 (libraryRef CELLS))) (property LOC (string "A1")))
    (instance high (viewRef v (cellRef VCC (libraryRef cells))))
    (net one (joined (portRef P (instanceRef high)) (portRef A (instanceRef m))))
    (net left (joined (portRef (member a 0)) (portRef S (instanceRef m)) (portRef y_1_)))
    (net right (joined (portRef (member a 1)) (portRef B (instanceRef m))))
    (net out (joined (portRef Y (instanceRef m)) (portRef y_0_)))))))
 (design gate (cellRef gate (libraryRef work))))
`,
};
