% Who has the telescope? Attachment ambiguity, and left recursion.
%
%     grammarlang parse grammars/attachment.mg "the girl saw the man with a telescope"
%
% A prepositional phrase can attach to any noun phrase or verb phrase that
% ends just before it. With one, two, three and four of them, a sentence has
% 2, 5, 14 and 42 readings: these are the Catalan numbers.

% @start sentence

% @accept(1) the girl saw the man
% @accept(2) the girl saw the man with a telescope
% @accept(5) the girl saw the man on the hill with a telescope
% @accept(14) the girl saw the man on the hill in the park with a telescope
% @reject the girl saw with a telescope
% @reject the girl saw the man with

sentence ---> np, vp.

% The second rules for np and vp begin with their own category. Prolog would
% call them for ever, so grammarlang warns of them, and --strategy top-down
% stops and names them. The chart parser has no such trouble. They are meant,
% so the warning is switched off for each.

np ---> det, noun.
np ---> np, pp.  % @ignore left-recursion

vp ---> verb, np.
vp ---> vp, pp.  % @ignore left-recursion

pp ---> preposition, np.

det ---> [the] ; [a].
noun ---> [girl] ; [man] ; [telescope] ; [hill] ; [park].
verb ---> [saw].
preposition ---> [with] ; [on] ; [in].

% Try: write "np ---> det, noun, pp." for the left-recursive np rule. Which
% readings are lost?
