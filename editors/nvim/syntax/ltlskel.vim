if exists('b:current_syntax')
  finish
endif

syntax match ltlskelKeyword '^\s*\zs\%(skeleton\|partial\|timing\|inputs\|outputs\|state\|goto\)\>\%(\s*[=[]\)\@!'
syntax match ltlskelKeyword '\<\%(when\|in\)\>'
syntax match ltlskelState '\%(\<\%(state\|goto\)\s\+\)\@16<=\w\+'
syntax match ltlskelFixed '\<\d\+\>'
syntax match ltlskelOpen '?'
syntax region ltlskelQuoted start='"' skip='\\.' end='"\|$'
syntax match ltlskelComment '//.*'

highlight default link ltlskelKeyword Keyword
highlight default link ltlskelState Function
highlight default link ltlskelFixed Number
highlight default link ltlskelOpen Search
highlight default link ltlskelQuoted String
highlight default link ltlskelComment Comment

let b:current_syntax = 'ltlskel'
