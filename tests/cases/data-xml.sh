# shellcheck shell=bash
# XML compared as data.

xml_same() { same "$@" --structure xml; }
xml_differ() { differ "$@" --structure xml; }
# refused TEXT PATTERN: the text is an error, whose message fits the pattern.
refused() { sides "$1" '<r/>\n'; exits 2 bitdiff --structure xml a b; warns "$2"; }

## prefixes, quotes, comments and CDATA do not count
xml_same '<r xmlns:p="u"><p:a x="1" y="2">t&amp;</p:a></r>' \
  '<?xml\tversion="1.0"?>\n<r>\n  <!-- c -->\n  <a y=\x272\x27 x="1" xmlns="u">t<!-- --><![CDATA[&]]></a>\n</r>'; silent
xml_same '<r a="p\r\n\tq">1\r\n2\r3&#x34;</r>' '<r a="p  q">1\n2\n34</r>'

## namespaces count, also those of a prefix in a value
xml_differ '<r xmlns="u"><a/><b/></r>' '<r xmlns="v"><a/><b/></r>' --distance; prints '^1$'
xml_differ '<r xmlns="u"><a/></r>' '<r xmlns="u"><a xmlns=""/></r>'
xml_differ '<r xmlns:p="u" p:a="1"/>' '<r xmlns:p="v" p:a="1"/>'
xml_differ '<r xmlns="u" xmlns:p="u" p:a="1"/>' '<r xmlns="u" a="1"/>'
xml_differ '<r xmlns:p="u"><a type="p:int"/></r>' '<r xmlns:p="v"><a type="p:int"/></r>'; prints 'xmlns:p'
xml_differ '<r xmlns:p="u"><a>p:Server</a></r>' '<r xmlns:p="v"><a>p:Server</a></r>'

## the prefix xml is part of a name
xml_differ '<r xml:lang="en" lang="en"/>' '<r xml:lang="de" lang="en"/>'; prints '^~ /r/@xml:lang: '

## white space counts beside text, alone in an element, and where it is preserved
xml_differ '<p>a <b>c</b></p>' '<p>a<b>c</b></p>'
xml_differ '<p><b/> <b/>c</p>' '<p><b/><b/>c</p>'
xml_differ '<a> </a>' '<a/>'
xml_differ '<r a="&#10;"/>' '<r a="\n"/>'; xml_differ '<r>&#13;</r>' '<r>\r</r>'
xml_differ '<r xml:space="preserve"><a> <b/></a></r>' '<r xml:space="preserve"><a><b/></a></r>'
xml_same '<r xml:space="preserve"><a xml:space="default"> <b/></a></r>' '<r xml:space="preserve"><a xml:space="default"><b/></a></r>'
type='<!DOCTYPE r [<!ATTLIST r xml:space (preserve) #FIXED "preserve">]>'
xml_differ "$type<r> <a/></r>" "$type<r><a/></r>"

## processing instructions, the version and the DOCTYPE count
xml_differ '<?style a?><r/>' '<?style b?><r/>'; xml_differ '<r><?p?></r>' '<r/>'
xml_differ '<?xml version="1.1"?><r/>' '<r/>'
xml_differ '<!DOCTYPE html><html/>' '<html/>'
xml_differ '<!DOCTYPE r SYSTEM "a.dtd"><r/>' '<!DOCTYPE r SYSTEM "b.dtd"><r/>'
xml_differ '<!DOCTYPE r [<!ATTLIST r a CDATA ">1">]><r/>' '<!DOCTYPE r [<!ATTLIST r a CDATA ">2">]><r/>'
xml_same '<!DOCTYPE r PUBLIC "p" "s" [<!ELEMENT r ANY>]><r/>' '<!DOCTYPE r\n PUBLIC \x27p\x27 "s"[\n<!-- c --><!ELEMENT r  ANY >\n] >\n<r/>'

## entities are resolved, at the line of their reference
xml_same '<!DOCTYPE r [<!ENTITY a "<b c=\x27&d;\x27>&#38;#60;</b>"><!ENTITY d "1&#10;"><!ENTITY d "2">]><r>&a;</r>' '<r><b c="1 ">&lt;</b></r>'
xml_differ '<!DOCTYPE r [<!ENTITY a "<b>1</b>">]>\n<r>\n&a;</r>' '<r><b>2</b></r>'; prints '"1" -> "2"  \(line 3 -> 1\)'

## no other file is read
echo private-words >other
xml_differ '<!DOCTYPE r [<!ENTITY e SYSTEM "other">]><r>&e;</r>' '<r>x</r>'; prints '&e;'; omits private-words
type='<!DOCTYPE r [<!ENTITY %% p SYSTEM "other"> %%p; <!ENTITY e "x">]>'
xml_differ "$type<r>&e;</r>" "$type<r>x</r>"
type='<!DOCTYPE r SYSTEM "other">'
xml_same "$type<r>&nbsp;</r>" "$type\n<r >&nbsp;</r>"; xml_differ "$type<r>&nbsp;</r>" "$type<r>&amp;nbsp;</r>"
refused "$type<r a='&nbsp;'/>" 'a:1:34: .*another file'

## a file is read in the encoding that it declares
latin='<?xml version="1.0" encoding="ISO-8859-1"?>'
xml_same "$latin<r>\xe9</r>" '<r>é</r>'
xml_differ "$latin<r>é</r>" '<r>é</r>'
xml_same "$latin<r>é</r>" '<r>é</r>' --encoding utf-8
xml_same '<?xml version="1.0" encoding="utf-16"?><r>é</r>' '<r>é</r>'
iconv -f utf-8 -t utf-16 a >c; exits 0 bitdiff --structure xml c b
refused '<?xml version="1.0" encoding="cp850"?><r>é</r>' 'cp850.*--encoding'

## XML that is not well formed is refused with its line and column
refused '<r>\r\né<a></r>' 'a:2:5: expected </a>, but found </r>'
refused '<r>\ré<a b=c/></r>' 'a:2:7: invalid attribute'
refused '<r>\n<a>' 'a:2:1: <a> is never closed'
refused '<r/>\n<r' 'a:2:1: '
refused '<r/><r/>' 'a:1:5: .*second'
refused '<r/>\n x' 'a:2:2: text'
refused '<!-- -->' 'no element'
refused '\n<?xml version="1.0"?><r/>' 'a:2:1: .*declaration'
refused '<r a="1" a="2"/>' 'a is repeated'
refused '<r xmlns:p="u" xmlns:q="u" p:a="1" q:a="2"/>' 'q:a is repeated'
refused '<p:r/>' 'prefix p'
refused '<r>&e;</r>' 'a:1:4: .*&e; is not declared'
for text in '&' '&#0;' '&#xD800;' '&#x110000;' '&#+65;' '\x01' ']]>'; do refused "<r>$text</r>" 'a:1:4: '; done
refused '<!DOCTYPE r [<!ENTITY e "<a>">]><r>&e;</a></r>' 'never closed'
refused '<!DOCTYPE r [<!ENTITY e "&e;">]><r>&e;</r>' 'refers to itself'

## entities that multiply and deep nesting meet a limit
many=$(for n in $(seq 12); do echo "<!ENTITY e$n '$(printf "&e$((n - 1));%.0s" $(seq 10))'>"; done)
for use in '<r>&e12;</r>' '<r a="&e12;"/>'; do
  refused "<!DOCTYPE r [<!ENTITY e0 '$(seq -s ' ' 200)'>$many]>$use" 'entities expand to more than [0-9]+ MiB'
done
refused "$(printf '<a>%.0s' $(seq 5000))" 'nested more than 256'

## plain tags and text read as any others do
xml_same '<r>\r\n <a>x\ty\nz</a>\r\n <b>\r\n</b></r>' '<r><a >x&#9;y&#10;z</a ><b><![CDATA[\n]]></b></r>'
xml_same '<r><a>x<!--c-->y</a> <b>1>0 ｚ</b></r>' '<r><a>xy</a><b>1&gt;0 &#xFF5A;</b></r>'
xml_differ '<r><a/> <b/>x</r>' '<r><a/><b/>x</r>'
refused '<r><a>x</ab></r>' 'a:1:8: expected </a>'; refused '<r><ab>x</a></r>' 'a:1:9: expected </ab>'
for text in 'a long text with \x01' 'a long text with \xef\xbf\xbf' 'a long text with ]]>' ' \x0c'; do refused "<r>$text</r>" 'invalid text'; done
refused '<r><1></1></r>' 'invalid tag'; refused '<r><a' 'has no >'; refused '<r>x' 'never closed'

## the order of attributes does not count when elements are aligned, whatever their size
for filler in x "$(printf 'x%.0s' $(seq 2000))"; do
  xml_differ "<r><x/><a><b p='1' q='2'/><c>$filler</c></a><y/></r>" "<r><a><b q='2' p='1'/><c>$filler</c></a><a><b p='1' q='3'/><c>$filler</c></a></r>"
  omits '^~'; prints '^\+ /r/a\[2\]: '
done
