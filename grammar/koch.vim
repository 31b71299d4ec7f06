" Vim highlighting for koch scripts. Installed as syntax/koch.vim.
if exists('b:current_syntax')
  finish
endif

syntax match kochTurn '[-+&^\\/|$]'
syntax match kochBranch '[][{}]'
syntax match kochArrow '--\?>\|→\|^\s*\.\.\.'
syntax match kochNumber '\a\@<!\d\+\%(\.\d*\)\?\%([eE][-+]\?\d\+\)\?'
syntax match kochTurtleWord '@[a-z0-9]\+'
syntax match kochFunction '\<\%(sqrt\|exp\|log\|a\?sin\|a\?cos\|a\?tan\|atan2\|abs\|floor\|ceil\|round\|min\|max\|hypot\|sign\|rad\|deg\|random\|gauss\|noise\|conj\|re\|im\|arg\|affine\)\ze('
syntax region kochString start='"' skip='\\.' end='"' oneline

" No word is reserved: a keyword is only one at the start of a statement.
let s:keywords = 'axiom angle heading step ratio order seed let symbol draw move ignore consider'
      \ . ' show use title about size width widths caps colour color background palette gradient fill round'
      \ . ' style light perspective ground surface section'
      \ . ' curve bend twist decompose lookahead'
      \ . ' window view tropism initiator generator choose map method points iterate initial'
      \ . ' bailout variables constants rules start iterations generations depth'
execute 'syntax match kochKeyword /\c\%(^\|;\)\@1<=\s*\%(' . join(split(s:keywords), '\|') . '\)\>/'

syntax match kochComment '#.*' contains=@Spell
syntax match kochColour '#\%(\x\{8}\|\x\{6}\|\x\{3,4}\)\>'
syntax match kochDirective '^\s*#\%(define\|ignore\|consider\)\>'

highlight default link kochKeyword Statement
highlight default link kochDirective PreProc
highlight default link kochArrow Operator
highlight default link kochTurn Type
highlight default link kochBranch Delimiter
highlight default link kochTurtleWord Special
highlight default link kochFunction Function
highlight default link kochNumber Number
highlight default link kochColour Constant
highlight default link kochString String
highlight default link kochComment Comment

let b:current_syntax = 'koch'
