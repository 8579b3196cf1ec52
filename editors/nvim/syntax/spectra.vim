if exists('b:current_syntax')
  finish
endif

" Older files use some keywords as names, so most count only before an operand or a name.
" Of two matches at one place, the later one wins.
let s:name = '\s\+\%(\%(S\|SINCE\|T\|TRIGGERED\|mod\|and\|or\|xor\|iff\|implies\|in\)\>\)\@![[:alnum:]_^]'
let s:operand = '\ze\%(\s*\%([(!]\|->\@!\|/[/*]\|$\)\|' . s:name . '\)'
let s:declared = '\ze\%(\s*\%({\|--\|/[/*]\|$\)\|' . s:name . '\)'

syntax match spectraOperator '[-+*/%<>=!&|~?]\|:=\|\.\.\|\<\%(and\|or\|xor\|iff\|implies\|mod\|in\|not\s\+in\)\>'
syntax match spectraFunction '\<\h\w*\ze(\|\.\@1<!\.\%(all\|any\|sum\|prod\|min\|max\)\>'
syntax match spectraNumber '\<\d\+\>'
syntax keyword spectraBoolean true false TRUE FALSE
syntax keyword spectraType boolean Int
syntax keyword spectraKeyword asm assumption gar guarantee nextgroup=spectraName skipwhite
syntax match spectraName '\h\w*\ze\s*\%(:\|{\s*\h\)' contained
syntax match spectraKeyword '\<\%(forall\|exists\)\ze\s\+\w\+\s\+in\>'
syntax match spectraKeyword '\<\%(inc\|dec\|reset\|overflow\|underflow\)\ze\s*:=\@!'
syntax match spectraKeyword '\%(flow\s*:\s*\)\@20<=\%(keep\|modulo\)\>'
syntax match spectraInclude /\<import\ze\s*["']/
syntax match spectraDeclaration '^\s*\zsin\ze\s\+\h'
execute 'syntax match spectraDeclaration ''\<\%(spec\|module\|env\|envvar\|input\|sys\|sysvar\|output\|out\|aux\|auxvar\|var'
      \ . '\|type\|define\|predicate\|pattern\|monitor\|counter\|weight\|regexp\|regtest\)' . s:declared . ''''
execute 'syntax match spectraTemporal ''\<\%(ini\|initially\|G\|trans\|alw\|always\|GF\|alwEv\|alwaysEventually\|GE'
      \ . '\|next\|Y\|PREV\|H\|HISTORICALLY\|O\|ONCE\|S\|SINCE\|T\|TRIGGERED\)' . s:operand . ''''
syntax match spectraTemporal '\<\%(trig\|GEF\)\ze\%(\s*[[(~]\|\s\+\w\)'
syntax region spectraString start=/\z(["']\)/ end='\z1\|$'

syntax match spectraComment '\%(//\|--\).*' contains=@Spell
syntax region spectraComment start='/\*' end='\*/' contains=@Spell
syntax region spectraAllow matchgroup=spectraDirective start='\%(//\|--\)\s*ltlskel:\s*\%(allow\s\+\%(open\|constant\|initial\)\|assert\|possible\)\>' end='$'
      \ contains=spectraWhen,spectraEventually,spectraOperator,spectraTemporal,spectraNumber,spectraBoolean,spectraComment
syntax keyword spectraWhen when contained
syntax keyword spectraEventually eventually contained
syntax sync ccomment spectraComment minlines=100

highlight default link spectraOperator Operator
highlight default link spectraFunction Function
highlight default link spectraNumber Number
highlight default link spectraBoolean Boolean
highlight default link spectraType Type
highlight default link spectraKeyword Keyword
highlight default link spectraName Function
highlight default link spectraInclude Include
highlight default link spectraDeclaration Keyword
highlight default link spectraTemporal Special
highlight default link spectraString String
highlight default link spectraComment Comment
highlight default link spectraDirective PreProc
highlight default link spectraEventually spectraTemporal
highlight default link spectraWhen spectraDirective

let b:current_syntax = 'spectra'
