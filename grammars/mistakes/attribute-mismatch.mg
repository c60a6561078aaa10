% An attribute that no rule has.
%
%     grammarlang check grammars/mistakes/attribute-mismatch.mg
%
% The nouns are sg or pl. To Prolog, plural is just another name, so the second rule never applies.
% Try: write pl, and parse "cats sleep".

sentence ---> noun(sg), [sleeps].
sentence ---> noun(plural), [sleep].
noun(sg) ---> [mary].
noun(pl) ---> [cats].
