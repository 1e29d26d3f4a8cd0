# shellcheck shell=bash
# How the view and the HTML page look: syntax colours, palettes, layouts, wrapping and headings.

## syntax colours change no text, at any width and in either layout
printf 'fn main() {\r\n\tlet greeting = format!("héllo {}", name.first()); // say 👍🏿 twice\n\tcall(\xff, "\x1b[2J");\n}' >a.rs
sed 's/first/last/; s/twice/once/' a.rs >b.rs
shown() { bitdiff --color=always --palette dark "$@" a.rs b.rs || test $? = 1; }
bare() { LC_ALL=C sed 's/\x1b\[[0-9;]*m//g' "$1"; }
for width in 17 23 40 41 80; do for layout in one two; do
  shown -W $width --layout $layout >with; shown -W $width --layout $layout --syntax never >without
  if cmp -s with without; then false; fi; cmp <(bare with) <(bare without)
done; done

## syntax colours lie under tints and marks
sides 'let s = "x";\n' 'let s = "y";\n'
exits 1 bitdiff --color=always --palette dark --syntax rust a b
prints '38;2;[0-9;]+;48;2;24;40;29mlet'; prints '38;2;[0-9;]+;48;2;26;100;48my'

## syntax colours go by the name or the first line, and only with tints
# The keyword stands in an unchanged line, where nothing else gives it a colour.
coloured() { exits 1 bitdiff --color=always "$@"; prints '38;2;[0-9;]+mdef '; }
bare() { exits 1 bitdiff --color=always "$@"; bitdiff --color=always "$@" --syntax never | cmp - "$LOG/out"; prints '\[0mdef f\(\):$'; }
sides 'def f():\n  return 1\n' 'def f():\n  return 2\n'; cp a a.py; cp b b.py
coloured --palette light a.py b.py; coloured --palette light a.py b; coloured --palette dark -L x.py -L y a b
coloured --palette dark --syntax Python a b; coloured --palette dark --syntax py a b
bare --palette dark a b; bare a.py b.py; bare --palette colorblind a.py b.py; bare --palette dark --syntax never a.py b.py
sed -i '1i#!/usr/bin/env python3' a b; coloured --palette dark a b

## without tints, a named language colours only the text that stays
sides 'def f():\n  return 1\n' 'def f():\n  pass\n  return 2\n'
exits 1 bitdiff --color=always --syntax python a b; prints '35mdef'; prints '35mreturn '; prints '32m  pass'

## plain output has no syntax colours
sides 'let s = 1;\n' 'let s = 2;\n'; exits 1 bitdiff -L a -L b a b; prints '^\+let s = 2'; cp "$LOG/out" plain
exits 1 bitdiff -L a -L b --syntax rust --syntax-theme Nord --palette dark --layout two a b; cmp plain "$LOG/out"
exits 1 bitdiff --view always --color=never --syntax rust --palette dark a b; prints let; omits $'\x1b'

## every theme that is listed can be chosen, and they differ
sides 'let s = 1; // one\n' 'let s = 2; // one\n'
exits 0 bitdiff --list-syntax; prints '^  Rust +rs$'; prints '^  TOML '; prints '^  Dracula$'
sed '1,/^Themes/d; s/^ *//' "$LOG/out" | while read -r theme; do
  bitdiff --color=always --palette dark --syntax rust --syntax-theme "$theme" a b >out || test $? = 1; cksum <out
done >sums
test "$(sort -u sums | wc -l)" -gt 20
exits 1 bitdiff --color=always --syntax-theme solarized-dark a b

## a mistyped name gets a suggestion
sides 'a\n' 'b\n'
exits 2 bitdiff --syntax pyhton a b; warns "'Python'"
exits 2 bitdiff --syntax-theme drakula a b; warns "'Dracula'"
exits 2 bitdiff --syntax qqqqqqqq a b; warns list-syntax
exits 1 bitdiff --color=always --palette drak a b; warns "'dark'"

## a terminal of 256 colours gets no others
sides 'let s = 1;\n' 'let s = 2;\nstop();\n'
TERM=xterm-256color exits 1 bitdiff --color=always --palette dark --syntax rust a b; omits '[34]8;2;'; prints '48;5;22'
TERM=xterm-256color COLORTERM=truecolor exits 1 bitdiff --color=always --palette dark a b; prints '48;2;'
TERM=xterm-kitty exits 1 bitdiff --color=always --palette dark a b; prints '48;2;'

## redirected output does not follow the terminal
sides 'a\n' 'b\n'; export TERM=xterm-256color COLORTERM=truecolor COLORFGBG='15;0'
exits 1 bitdiff --color=always --palette auto a b; omits '48;2;'
GIT_PAGER_IN_USE=true exits 1 bitdiff a b; prints '48;2;76;26;30'
GIT_PAGER_IN_USE=true COLORFGBG='0;default;15' exits 1 bitdiff a b; prints '48;2;255;223;220'
GIT_PAGER_IN_USE=true COLORFGBG=junk exits 1 bitdiff a b; omits '48;2;'

## the layout follows the width, and the last choice wins
sides 'a\n' 'b\n'; two() { exits 1 bitdiff --view always "$@" a b; prints '│'; }; one() { exits 1 bitdiff --view always "$@" a b; omits '│'; }
one -W 200; two -W 60 --layout two; two -W 160 --layout auto; one -W 159 --layout auto; one --layout auto
two --layout one -y; one -y --layout one; COLUMNS=200 two --layout auto
BITDIFF_OPTIONS=-y one --layout one; BITDIFF_OPTIONS='--layout one' two -y; BITDIFF_OPTIONS='--layout two' two -U1

## the layout never changes plain output
sides 'a\n' 'b\n'
for format in -u -y -c --stat; do for layout in auto one two; do
  exits 1 bitdiff $format --layout $layout a b; prints b; cmp "$LOG/out" <(bitdiff $format a b)
done; done

## a hunk that only adds or only removes takes the full width
seq 30 >a; sed '3a added
15s/$/ changed/; 27d' a >b
view -y a b; prints '^ +4 \+ added$'; prints '^27 +- 27$'; prints '│.*15.*changed'; omits '^ 2 .*│'

## rows end between words, also where a word has a mark or several colours
sides 'x\n' 'the quick brown foxes jumped over the laziest of all sleeping dogs\n'
exits 1 bitdiff --view always -W 36 a b; prints 'jumped $'; prints '^ +\+ over the'
sides 'we measured the outer wall_height twice\n' 'we measured the outer wall_length twice\n'
exits 1 bitdiff --view always -W 36 a b; prints '^ +\+ \{\+wall_length\+\} twice'
sides 'x\n' 'быстрая рыжая лиса перепрыгнула через забор\n'
exits 1 bitdiff --view always -W 42 a b; prints '^ +\+ через забор'
sides 'x\n' 'call(first_argument,second_one,third_argument)\n'
exits 1 bitdiff --view always -W 42 a b; prints '^ +\+ third_argument\)'
sides 'x\n' 'grep::cli::ReaderBuilder::with_capacity(9)\n'
exits 1 bitdiff --view always -W 38 a b; prints '^ +\+ with_capacity'

## a row that runs over is indented as its line is
sides 'x\n' '\tlet total = first_number + second_number + third;\n'
exits 1 bitdiff --view always --tabsize 4 -W 40 a b; prints '^  1 \+ {5}let total'; prints '^    \+ {5}second_number \+ third;$'

## a row does not start with the space after a word that just fits
sides 'x\n' 'the quick brown foxes leaps on the rest\n'
exits 1 bitdiff --view always -W 36 a b; prints '^    \+ on the rest$'

## tabs that only indent get narrower before a line wraps
sides 'x\n' '\t\tlet total = first + second;\n'
exits 1 bitdiff --view always -W 44 a b; prints '^  1 \+ {9}let total = first \+ second;$'
exits 1 bitdiff --view always -W 80 a b; prints '^  1 \+ {17}let'
exits 1 bitdiff --view always -W 80 -y a b; prints '│1 \+ {9}let'
exits 1 bitdiff --view always -W 44 --tabsize 8 a b; prints '^  1 \+ {17}let'
for aligned in '\t    mixed' 'name\tvalue'; do
  sides 'x\n' "\t\tlet total = first + second;\n$aligned\n"
  exits 1 bitdiff --view always -W 44 a b; prints '^  1 \+ {17}let'
done

## a patch's heading is left out unless it encloses the change
# shown NAME HEADING CONTEXT ADDED
shown() { printf -- '--- a/%s\n+++ b/%s\n@@ -9 +9,2 @@ %s\n %s\n+%s\n' "$1" "$@" >patch; exits 0 bitdiff --view always --patch patch; }
shown x.rs 'fn above() {' '    }' '    more();'; prints above
shown x.rs 'fn above() {' '    last()' '}'; prints above
shown x.rs 'fn above() {' '}' '// More.'; omits above
shown x.rs 'use above::Wall;' '' 'use below;'; omits above
shown x.py 'def above():' '' 'def below():'; omits above
shown x.rst 'The title above' 'text' 'more'; prints above
shown x.rst 'as is said above.' 'text' 'more'; omits above

## a heading names the function
# heads NAME HEADING ABOVE: below the lines ABOVE come nine more, deeply indented, of which one changes.
heads() {
  { printf '%b' "$3"; seq -f '                f%g,' 9; } >"a.$1"; sed 's/f8/g8/' "a.$1" >"b.$1"
  view "a.$1" "b.$1"; grep -qF -- "── $2 ─" "$LOG/out" || fail "not the heading: $2"
}
heads rs 'fn new() -> Self {' 'impl T {\n    fn new() -> Self {\n        Self {\n'
heads rs 'pub(crate) async fn f<T>(' 'impl T {\n    pub(crate) async fn f<T>(\n        t: T,\n    ) -> T\n    where\n        T: Send,\n    {\n        match t {\n            Some(x) => call(\n'
heads rs 'const TABLE: [u8; 9] = [' 'fn f() {\n}\nconst TABLE: [u8; 9] = [\n'
heads py 'async def load(self):' 'class A:\n    async def load(self):\n        with open(p) as f:\n            result = dict(\n'
heads py 'def load(self):' 'class A:\n    def load(self):\n        self.run(\n            type = other(\n'
heads go 'func (w *Wall) Area() int {' 'func (w *Wall) Area() int {\n\tdefer func() {\n'
heads c 'static int area(struct wall *w)' 'static int area(struct wall *w)\n{\n#if A\nagain:\n    for_each(w) \\\n    struct point p = {\n'
heads cpp 'int area() const {' 'class Wall {\npublic:\n    int area() const {\n        std::cout << f(\n'
heads java 'public List<String> names(int n) {' 'class A {\n    @Override\n    public List<String> names(int n) {\n        return new Thing(\n'
heads cs 'public void Run()' 'namespace N\n{\n    class A\n    {\n        public void Run()\n        {\n            foreach (var x in y)\n'
heads js 'render(props) {' 'class A {\n  render(props) {\n    items.forEach((item) => {\n      const options = {\n'
heads ts 'const save = async (x: T) => {' 'function f() {\n  const save = async (x: T) => {\n    send({\n'
heads js "it('works', () => {" "describe('a', () => {\n  it('works', () => {\n    expect(f({\n"
heads rb 'def area' 'class Wall\n  def height\n  end\n  def area\n    sides.each do |s|\n'
heads sh 'build() {' 'build() {\n  for f in a b; do\n'

## a heading names the section or the key
heads() {
  { printf '%b' "$3"; seq -f "$4" 9; } >"a.$1"; sed 's/f8/g8/' "a.$1" >"b.$1"
  view "a.$1" "b.$1"; grep -qF -- "── $2 ─" "$LOG/out" || fail "not the heading: $2"
}
heads md '## Install' '# Tool\n\n## Install\n\n```sh\n# a comment\n```\n\n' 'Line f%g.'
heads md '# Tool' '---\n# note\ntitle: x\n---\n# Tool\n\ntext\n\n---\n\n' '- f%g'
heads md 'Usage' 'Tool\n====\n\nUsage\n-----\n\n' 'Line f%g.'
heads rst 'Usage' 'Tool\n====\n\nUsage\n~~~~~\n\n' 'Line f%g.'
heads adoc '== Usage' '= Tool\n\n== Usage\n\n' 'Line f%g.'
heads toml '[[bin]]' '[package]\nname = "a"\n[[bin]]\nrows = [\n  ["a", "b"]\n]\n' 'f%g = 1'
heads ini '[remote "origin"]' '[core]\n\tbare = no\n[remote "origin"]\n' $'\tf%g = 1'
heads conf '[server]' '; settings\n[server]\n' 'f%g = 1'
heads yml 'web:' 'services:\n  db:\n    image: a\n  web:\n# note\n' '    f%g: 1'
heads yaml 'steps:' 'jobs:\n  test:\n    steps:\n' '    - f%g'
heads yaml 'run: |' 'run: |\n  case x:\n' '    f%g'
heads json '"scripts": {' '{\n  "name": "a",\n  "scripts": {\n' '    "f%g": 1,'

## a section that starts in sight is not headed by the one before
{ echo '[one]'; seq -f 'a%g = 1' 9; printf '[two]\nb = 1\n'; } >a.toml; sed 's/b = 1/b = 2/' a.toml >b.toml
view a.toml b.toml; prints two; omits one

## the page has syntax colours for light and dark, and they change no text
sides 'if a < b { "<i>" }\n' 'if a < c { "<i>" }\n'; text() { sed '1,/<body>/d; s/<[^>]*>//g' "$LOG/out"; }
exits 1 bitdiff --html --syntax rust a b; text >with
class=$(sed -n 's/.*<span class="\(c[0-9a-f]*\)">if.*/\1/p' "$LOG/out"); test "$(grep -c "^  \.$class {" "$LOG/out")" = 2
exits 1 bitdiff --html --syntax never a b; omits 'class="c[0-9a-f]{6}'; text | cmp - with

## the page lists each file with its status and counts, above a legend
mkdir a b; seq 3 >a/changed; seq 2 5 >b/changed; seq 4 >a/gone; seq 7 13 >b/fresh; printf '\0a' >a/blob; printf '\0b' >b/blob
exits 1 bitdiff -rN --html a b; prints 'class="legend"'; sed -i 's/<[^>]*>//g' "$LOG/out"
prints '^changed \+2 -1 .*changed$'; prints '^deleted \+0 -4 .*gone$'; prints '^added \+7 -0 .*fresh$'; prints '^binary .*blob$'
prints '^4 files: \+9 -5$'
exits 1 bitdiff -r --html a b; sed -i 's/<[^>]*>//g' "$LOG/out"; prints '^deleted .*gone$'; prints '^added .*fresh$'
exits 0 bitdiff -r --html a a; prints 'No differences'; omits 'class="legend"'

## the page links the two ends of a move
body() { printf 'total = sum(item.weight for item in items)\nreport_progress(total, limit)\nreturn sorted(items, key=weight_of)\n'; }
{ body; seq 20; } >a; { seq 20; body; } >b
exits 1 bitdiff --html a b; prints '3 lines moved to line 21'; prints '3 lines moved from line 1<'
test "$(grep -c 'href="#m' "$LOG/out")" = 2
grep -o 'href="#m[0-9a-f]*' "$LOG/out" | cut -d'#' -f2 | while read -r id; do prints "id=\"$id\""; done

## the page has the view's layouts and headings
{ echo '[tools]'; seq -f 'a%g = 1' 9; } >a.toml; sed 's/a8 = 1/a8 = 2/' a.toml >b.toml
exits 1 bitdiff --html a.toml b.toml; prints 'colspan="4">⋯ \[tools\]'
exits 1 bitdiff --html --layout one a.toml b.toml; prints 'colspan="3"'; omits 'colspan="4"'
exits 1 bitdiff --html -F a2 a.toml b.toml; prints '⋯ a2 = 1'
sed '8a new = 1' a.toml >b.toml; exits 1 bitdiff --html a.toml b.toml; omits 'colspan="3"'

## a space before a tab in a changed line is visible
sides ' \tkept\n \tred fox\n' ' \tkept\n \tred hen\n'; view a b; prints '\+ ·→ +red'; omits '·.*kept'
sides 'x\n' 'x\n \ty\n'; view a b; prints '\+ ·→ +y'; diff -u a b >p || true
exits 0 bitdiff --color-only --color=always --palette dark p; prints $'m \t\x1b'
