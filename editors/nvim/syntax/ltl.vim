if exists('b:current_syntax')
  finish
endif

" Keywords count only where a statement starts. Of two matches at one place, the later one wins.
let s:start = '\%(\%(^\|;\|\*/\)\s*\)\@80<='
let s:operand = '\ze\s*\%([[:alnum:]_"(!~[#¬□▢◇○◯Ⓧ◉▣◈]\|<>\|/[/*]\|$\)'

syntax match ltlOperator '\<\%(xor\|NOT\|AND\|OR\|XOR\|IMP\|BIIMP\)\>\|<[-=]>\|[-=]>\|/\\\|\\/\|\.\.\|[-/%&|!~^*+=<>≠≤≥∈¬∧∨∩∪⊕→↔]'
syntax match ltlTemporal '\<\%([XFG]\+\|[YZHOUWRMSTV]\)\>\|\[\]\|<>\|[□▢◇○◯Ⓧ◉▣◈′]'
syntax match ltlTemporal "'"
syntax match ltlKeyword '\<\%(forall\|exists\)\ze\s\+\w\+\s*\%(,\|in\>\)'
syntax match ltlKeyword '\<in\ze\%(\s*{\|\s\+\%(\%([UWRMSTV]\|xor\)\>\)\@!-\=[[:alnum:]_(]\)'
syntax match ltlBuiltin '\<count\ze\s*('
syntax match ltlNumber '\<\d\+\>'
syntax keyword ltlBoolean true false TRUE FALSE
syntax match ltlUnit '\[\s*spec_unit\s[^]]*\]\|^\s*group_order\>'
syntax region ltlQuoted start='"' skip='\\.' end='"\|$'

execute 'syntax match ltlName ''' . s:start . '\h\w*\%([-.]\w\+\)*\ze\s*:'''
syntax match ltlName '\h\w*\%([-.]\w\+\)*\ze\s*:' contained
execute 'syntax match ltlDeclaration ''' . s:start . '\%(inputs\|outputs\)\>' . s:operand . ''''
execute 'syntax match ltlDeclaration ''' . s:start . 'timing\s\+\%(mealy\|moore\)\>'''
execute 'syntax match ltlDeclaration ''' . s:start . '\%(param\|type\|define\)\ze\s\+\%(\%([UWRMSTV]\|xor\)\>\%(\s*=\)\@!\)\@![[:alpha:]_"]'''
execute 'syntax match ltlKeyword ''' . s:start . '\%(assume\|guarantee\)\>' . s:operand . ''' nextgroup=ltlName skipwhite'
execute 'syntax match ltlKeyword ''' . s:start . '\%(assert\|possible\)\ze\%(\s*!=\@!\|\s\+\%(\%([UWRMSTV]\|xor\|in\)\>:\@!\)\@!\%([[:alnum:]_"(~¬□◇○]\|\[\]\|<>\)\)'' nextgroup=ltlName skipwhite'
execute 'syntax region ltlAllow matchgroup=ltlKeyword start=''' . s:start . 'allow\s\+\%(open\|constant\|initial\)\>'' end=''\<when\>\|\ze;\|$'' contains=ltlQuoted,ltlComment'

syntax match ltlComment '\%(//\|#\).*' contains=@Spell
syntax region ltlComment start='/\*' end='\*/' contains=@Spell
syntax sync ccomment ltlComment minlines=100

highlight default link ltlOperator Operator
highlight default link ltlTemporal Special
highlight default link ltlNumber Number
highlight default link ltlBoolean Boolean
highlight default link ltlBuiltin Function
highlight default link ltlUnit PreProc
highlight default link ltlQuoted String
highlight default link ltlName Function
highlight default link ltlDeclaration Keyword
highlight default link ltlKeyword Keyword
highlight default link ltlComment Comment

let b:current_syntax = 'ltl'
