if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,@-@,39

syntax keyword tlsfSection INFO GLOBAL MAIN PARAMETERS DEFINITIONS INPUTS OUTPUTS INITIALLY PRESET
syntax keyword tlsfSection REQUIRE REQUIREMENTS ASSERT INVARIANTS ASSUME ASSUMPTIONS GUARANTEE GUARANTEES
syntax keyword tlsfKeyword TITLE DESCRIPTION SEMANTICS TARGET TAGS enum otherwise
syntax keyword tlsfConstant Mealy Moore Strict Finite true false
syntax keyword tlsfTemporal X F G U R W Y H O S T
syntax keyword tlsfOperator NOT AND OR IMPLIES EQUIV FORALL EXISTS SUM PROD SIZEOF SIZE MIN MAX IN ELEM
syntax keyword tlsfOperator CUP CAP SETMINUS PLUS MINUS MUL DIV MOD EQ NEQ LEQ LE GEQ GE
syntax match tlsfOperator '[-+*/%<>=!&|~]\|\.\.'
syntax match tlsfFunction '\<\K\k*\ze('
syntax match tlsfNumber '\<\d\+\>'
syntax region tlsfString start='"' skip='\\.' end='"'
syntax match tlsfComment '//.*' contains=@Spell
syntax region tlsfBlockComment start='/\*' end='\*/' contains=tlsfBlockComment,@Spell
syntax region tlsfAllow matchgroup=tlsfDirective start='//\s*ltlskel:\s*\%(allow\s\+\%(open\|constant\|initial\)\|assert\|possible\)\>' end='$'
      \ contains=tlsfWhen,tlsfOperator,tlsfTemporal,tlsfNumber,tlsfConstant,tlsfComment
syntax keyword tlsfWhen when contained
syntax sync minlines=200

highlight default link tlsfSection Keyword
highlight default link tlsfKeyword Keyword
highlight default link tlsfConstant Constant
highlight default link tlsfTemporal Special
highlight default link tlsfOperator Operator
highlight default link tlsfFunction Function
highlight default link tlsfNumber Number
highlight default link tlsfString String
highlight default link tlsfComment Comment
highlight default link tlsfBlockComment Comment
highlight default link tlsfDirective PreProc
highlight default link tlsfWhen tlsfDirective

let b:current_syntax = 'tlsf'
